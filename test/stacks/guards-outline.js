// Shares no code with the rule: it puts the exit back at each check of lowered code, and prints the result plainly.
import { babel7 } from "../support/hosts.js";

const { parseSync, transformFromAstSync, traverse, types: t } = babel7.core;
const isOurs = (name, hint) => new RegExp(`^_${hint}\\d*$`).test(name ?? "");
const isLabeled = (node, hint) => t.isLabeledStatement(node) && isOurs(node.label.name, hint);
const declares = (node, hint) => isOurs(node?.declarations?.[0].id.name, hint);
const listOf = (node) => (t.isBlockStatement(node) ? node.body : [node]);

/** The jump that has the effect of running off the end of a statement. */
function sequelOf(path) {
  const parent = path.parentPath;
  const later = path.inList ? path.container.slice(path.key + 1) : [];
  const next = later.find((node) => !t.isFunctionDeclaration(node) && !t.isEmptyStatement(node));
  if (next) return next;
  if (parent.isFunction()) return t.returnStatement();
  if (parent.isLoop()) return t.continueStatement();
  return parent.isSwitchStatement() ? t.breakStatement() : sequelOf(parent);
}

function renamed(statements, from, to) {
  const copy = t.cloneNode(t.blockStatement(statements));
  t.traverseFast(copy, (node) => {
    if (t.isIdentifier(node, { name: from })) node.name = to;
  });
  return copy;
}

/** The statements of a lowered block, with `exit` at each check. `failure` is the exit's name for the step's value. */
function withExits({ label, body }, exit, failure) {
  return body.body.map((node) => {
    const leave = t.isIfStatement(node) ? listOf(node.consequent) : [];
    if (!t.isBreakStatement(leave.at(-1)) || leave.at(-1).label?.name !== label.name) return node;
    return t.ifStatement(node.test, renamed(exit, failure ?? "", leave[0].expression?.right.name));
  });
}

function unfold(path) {
  const parts = listOf(isLabeled(path.node, "breakIf") ? path.node.body : path.node);
  const [block, ...rest] = parts.filter((node) => !declares(node, "failed"));
  const isWrapper = path.inList && isLabeled(block, "onBreak");
  if (!isWrapper) {
    if (isLabeled(path.node, "breakIf")) path.replaceWithMultiple(withExits(path.node, [sequelOf(path)]));
    return;
  }
  const failure = declares(rest[0], "failure") ? rest.shift().declarations[0].id.name : undefined;
  const statements = withExits(block, rest.length === 1 ? listOf(rest[0]) : rest, failure);
  path.replaceWithMultiple(
    statements.filter((node) => !(t.isBreakStatement(node) && isOurs(node.label?.name, "breakIf"))),
  );
}

/** The lines of standard code, without its layout and with our blocks unfolded, and the set of its comments. */
export function outlineOf(code, filename) {
  const options = { configFile: false, babelrc: false, sourceType: "unambiguous" };
  const plugins = filename.endsWith(".ts") ? ["typescript"] : [];
  const file = parseSync(code, { ...options, parserOpts: { plugins, attachComment: false } });
  traverse(file, { noScope: true, "LabeledStatement|BlockStatement": unfold });
  t.traverseFast(file, (node) => {
    if (t.isIfStatement(node)) node.consequent = t.blockStatement(listOf(node.consequent));
    if (t.isObjectProperty(node)) node.shorthand = false;
    if (t.isBlockStatement(node)) node.body = node.body.filter((one) => !t.isEmptyStatement(one));
    [node.extra, node.loc] = [undefined, undefined];
  });
  const printed = transformFromAstSync(file, "", { ...options, cloneInputAst: false, compact: false, comments: false });
  const comments = new Set(file.comments.map(({ value }) => value.replace(/\s+/g, " ")));
  return { lines: printed.code.split("\n"), comments: [...comments].sort() };
}
