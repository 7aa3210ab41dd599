// What TypeScript knows of a reference after a comparison or an assignment, as far as the syntax tells.
import { forEachChild, someNode, type Node } from "../../syntax/nodes.ts";

/** `reference` is, or is not, `value`: a literal, a constant, or `instanceof` a class. */
interface Fact {
  reference: string;
  value: string;
  is: boolean;
}

export type Facts = readonly Fact[];

interface Comparison extends Fact {
  node: Node;
}

const SAME_REFERENCE = /^(Parenthesized|TSNonNull|TSSatisfies)Expression$/;

function isReference(node: Node): boolean {
  if (SAME_REFERENCE.test(node.type)) return isReference((node as { expression: Node }).expression);
  if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") return isReference(node.object);
  return node.type === "ThisExpression" || (node.type === "Identifier" && node.name !== "undefined");
}

const isNullish = (node: Node): boolean =>
  node.type === "NullLiteral" || (node.type === "Identifier" && node.name === "undefined");
const isLiteral = (value: string): boolean => /^(["\d]|true$|false$)/.test(value);

/** The same text for the spellings of one reference or value. */
function keyOf(source: string, node: Node): string {
  if (node.type === "StringLiteral") return JSON.stringify(node.value);
  return source.slice(node.start!, node.end!).replace(/[\s!()]|\?(?=\.)/g, "");
}

/** What the test says when it is true, if it is a comparison. */
function comparisonOf(source: string, test: Node): Comparison | undefined {
  if (test.type !== "BinaryExpression" || !/^([!=]==?|instanceof)$/.test(test.operator)) return undefined;
  const [node, other] = isReference(test.left) ? [test.left, test.right] : [test.right, test.left];
  const isInstanceTest = test.operator === "instanceof";
  if (!isReference(node) || isNullish(other) || (isInstanceTest && node !== test.left)) return undefined;
  // `try.result` is a new value at each check, so comparing with it proves nothing for the next.
  if (someNode(other, ({ type }) => type === "TryResult")) return undefined;
  const value = (isInstanceTest ? "instanceof " : "") + keyOf(source, other);
  return { node, reference: keyOf(source, node), value, is: !test.operator.startsWith("!") };
}

/** The facts after `test` has had this outcome. `onSettled` gets each reference whose comparison the facts rule out. */
export function afterTest(
  source: string,
  facts: Facts,
  test: Node,
  outcome: boolean,
  onSettled?: (reference: Node) => void,
): Facts {
  if (test.type === "ParenthesizedExpression") return afterTest(source, facts, test.expression, outcome, onSettled);
  if (test.type === "UnaryExpression" && test.operator === "!")
    return afterTest(source, facts, test.argument, !outcome, onSettled);
  if (test.type === "LogicalExpression" && test.operator !== "??") {
    const goesOn = test.operator === "&&";
    const beforeRight = afterTest(source, facts, test.left, goesOn, onSettled);
    const afterRight = afterTest(source, beforeRight, test.right, outcome, onSettled);
    return outcome === goesOn ? afterRight : afterAssignments(source, facts, test);
  }
  const known = afterAssignments(source, facts, test);
  const comparison = comparisonOf(source, test);
  if (!comparison) return known;
  const { node, reference, value } = comparison;
  const rulesOut = (fact: Fact): boolean =>
    fact.reference === reference &&
    (fact.is ? fact.value !== value && isLiteral(fact.value) && isLiteral(value) : fact.value === value);
  if (!known.some(rulesOut)) return [...known, { reference, value, is: comparison.is === outcome }];
  onSettled?.(node);
  return known;
}

/** Forgets all that is known of what `node` assigns or declares. */
export function afterAssignments(source: string, facts: Facts, node: Node, isTarget = false): Facts {
  if (facts.length === 0) return facts;
  if (isTarget && isReference(node)) {
    const target = node.type === "Identifier" ? node.name : keyOf(source, node);
    return facts.filter(
      ({ reference }) => !reference.startsWith(target) || /[\w$]/.test(reference.charAt(target.length)),
    );
  }
  const targetKey =
    node.type === "VariableDeclarator"
      ? "id"
      : /^(AssignmentExpression|For(In|Of)Statement)$/.test(node.type) && "left";
  forEachChild(node, (child, key) => {
    const inTarget = node.type === "UpdateExpression" || (isTarget && key !== "key" && key !== "right");
    facts = afterAssignments(source, facts, child, targetKey ? key === targetKey : inTarget);
  });
  return facts;
}

/** The facts after a statement without branches, which may give a reference a literal. */
export function afterStatement(source: string, facts: Facts, statement: Node): Facts {
  const known = afterAssignments(source, facts, statement);
  const literal = (reference: string, value: Node | null | undefined): Fact[] =>
    value && /^(String|Numeric|Boolean)Literal$/.test(value.type)
      ? [{ reference, value: keyOf(source, value), is: true }]
      : [];

  if (statement.type === "VariableDeclaration") {
    // Without an annotation the variable's type widens, and the literal is forgotten.
    const annotated = statement.declarations.flatMap(({ id, init }) =>
      id.type === "Identifier" &&
      id.typeAnnotation?.type === "TSTypeAnnotation" &&
      !id.typeAnnotation.typeAnnotation.type.endsWith("Keyword")
        ? literal(id.name, init)
        : [],
    );
    return [...known, ...annotated];
  }
  const assignment = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (assignment?.type !== "AssignmentExpression" || assignment.operator !== "=" || !isReference(assignment.left))
    return known;
  return [...known, ...literal(keyOf(source, assignment.left), assignment.right)];
}

/** What holds on both of two paths. `one` is absent if no path has come here yet. */
export function join(one: Facts | undefined, other: Facts): Facts {
  if (!one || one === other) return other;
  const holdsIn = (facts: Facts, { reference, value, is }: Fact): boolean =>
    facts.some(
      (fact) =>
        fact.reference === reference &&
        (fact.value === value ? fact.is === is : !is && fact.is && isLiteral(fact.value) && isLiteral(value)),
    );
  return [
    ...one.filter((fact) => holdsIn(other, fact)),
    ...other.filter(
      (fact) =>
        !fact.is &&
        holdsIn(one, fact) &&
        !holdsIn(
          one.filter(({ is }) => !is),
          fact,
        ),
    ),
  ];
}
