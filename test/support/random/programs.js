// Random programs as trees. Conditions read a tape of booleans, so every program ends.
import fc from "fast-check";

const LOOPS = ["while", "do", "for", "for-of", "for-in", "for-await"];
/** How a test or a statement reads `try.result`. */
const USES = [undefined, "direct", "first", "closure", "later"];
/** The statements that have a value. Those with a `keyword` declare a name. */
const VALUES = [
  ...["expression", "await", "assignment", "patternAssignment"].map((shape) => ({ shape })),
  ...["const", "let", "var"].flatMap((keyword) => ["name", "object", "array"].map((shape) => ({ keyword, shape }))),
];

const use = fc.constantFrom(...USES);
const form = fc.constantFrom(...VALUES);

const { statement } = fc.letrec((tie) => {
  const list = fc.array(tie("statement"), { maxLength: 4 });
  const node = (type, fields) => fc.record({ type: fc.constant(type), ...fields });
  const weighted = (weight, arbitrary) => ({ weight, arbitrary });
  const leaf = fc.oneof(
    weighted(5, node("log", { style: fc.nat(4), use, form })),
    weighted(3, node("mark", { body: node("value", { use, form }) })),
    weighted(1, node("mark", { body: node("empty") })),
    weighted(2, node("read")),
    weighted(4, node("continueHere")),
    weighted(2, node("step")),
    weighted(2, node("jump", { keyword: fc.constantFrom("break", "continue", "return", "throw"), label: fc.nat(3) })),
  );
  return {
    statement: fc.oneof(
      { maxDepth: 5, depthSize: "large" },
      weighted(12, leaf),
      weighted(4, node("mark", { body: tie("statement") })),
      weighted(
        5,
        node("breakIf", {
          body: list,
          spelling: fc.nat(3),
          handler: fc.option(list, { freq: 3 }),
          handlerOnNextLine: fc.boolean(),
          hasResult: fc.boolean(),
          use,
          form,
        }),
      ),
      weighted(
        2,
        node("repeat", {
          blocks: fc.array(list, { minLength: 2, maxLength: 3 }),
          otherwise: fc.option(list, { freq: 2 }),
          use,
        }),
      ),
      weighted(
        4,
        node("loop", {
          kind: fc.constantFrom(...LOOPS),
          body: list,
          size: fc.nat(4),
          failAt: fc.nat(9),
          braces: fc.boolean(),
          use,
        }),
      ),
      weighted(1, node("if", { then: tie("statement"), otherwise: tie("statement") })),
      weighted(1, node("switch", { body: list })),
      weighted(1, node("label", { body: tie("statement") })),
      weighted(1, node("try", { body: list, handler: list, finalizer: list })),
    ),
  };
});

const isLexical = ({ form }) => form.keyword === "const" || form.keyword === "let";

/** Numbers the nodes, and replaces what would be an error where it stands. */
function legalize(statements) {
  let nextId = 0;
  const log = () => ({ type: "log", style: 0, id: nextId++ });
  const core = (node) => (node.type === "label" || node.type === "mark" ? core(node.body) : node);
  const isMarked = (node) => (node.type === "label" ? isMarked(node.body) : node.type === "mark");

  /** Only here may a statement be a `let` or `const`. What follows a declaration can read it. */
  function list(items, context, keepsSteps = false) {
    return items.map((item) => {
      if (keepsSteps && item.type === "step") return item;
      const node = one(item, context, true);
      if (core(node).form?.keyword && core(node).type === "value") context = { ...context, declaration: core(node) };
      return node;
    });
  }

  /** `owner` is the block whose handler is the nearest around. */
  function useOf({ use }, { owner }) {
    if (!use || !owner?.hasResult) return undefined;
    owner.used = true;
    return use;
  }

  function mark(node, context, inList) {
    const { block } = context;
    const raw = block?.hasResult && node.body.type === "log" ? { ...node.body, type: "value" } : node.body;
    if (raw.type === "empty" && (!block || block.hasResult)) return log();
    const body = one(raw, context, inList && raw.type === "value");
    if (!block || body.type === "jump" || (block.hasResult && body.type !== "value")) return body;
    block.marked = true;
    return { ...node, body };
  }

  function breakIf(node, context) {
    const block = { marked: false, used: false, hasResult: node.hasResult };
    const inner = { ...context, block };
    const checkpoint = () => one({ type: "mark", body: { type: "value", form: node.form } }, inner, true);
    const items = list(node.body, inner, true);
    const hasSteps = items.some(({ type }) => type === "step");
    // The end of a step has a value only if its last statement is marked.
    const lacksValue = (item, next) =>
      (!next || next.type === "step") && item.type !== "step" && item.type !== "jump" && !isMarked(item);
    const body = items.flatMap((item, index) =>
      hasSteps && block.hasResult && lacksValue(item, items[index + 1]) ? [item, checkpoint()] : [item],
    );
    if (!block.marked && !hasSteps) body.unshift(checkpoint());
    const handler = node.handler && list(node.handler, { ...context, owner: block });
    const use = block.hasResult ? (node.use ?? (block.used ? undefined : "direct")) : undefined;
    return { ...node, body, handler, use };
  }

  function jump(node, { labels, inLoop, inSwitch }) {
    const { keyword } = node;
    if (keyword === "return" || keyword === "throw") return { ...node, label: undefined };
    const label = labels.filter(({ body }) => keyword === "break" || core(body).type === "loop")[node.label]?.id;
    return label !== undefined || inLoop || (inSwitch && keyword === "break") ? { ...node, label } : log();
  }

  function one(raw, context, inList = false) {
    const node = { ...raw, id: nextId++ };
    switch (node.type) {
      case "log":
        return { ...node, use: useOf(node, context) };
      case "value": {
        const form = inList || !node.form.keyword ? node.form : { ...node.form, keyword: "var" };
        return { ...node, form, use: useOf(node, context) };
      }
      case "read":
        return context.declaration ? { ...node, declaration: context.declaration } : log();
      case "step":
        return log();
      case "continueHere":
        return context.inLoop ? node : log();
      case "jump":
        return jump(node, context);
      case "mark":
        return mark(node, context, inList);
      case "breakIf":
        return breakIf(node, context);
      case "repeat":
        return {
          ...node,
          use: useOf(node, context),
          blocks: node.blocks.map((block) => list(block, context)),
          otherwise: node.otherwise && list(node.otherwise, context),
        };
      case "loop": {
        const body = list(node.body, { ...context, inLoop: true });
        const braces = node.braces || body.some((item) => core(item).type === "value" && isLexical(core(item)));
        return { ...node, body, braces, use: node.kind.startsWith("for-") ? undefined : useOf(node, context) };
      }
      case "if":
        return { ...node, then: one(node.then, context), otherwise: one(node.otherwise, context) };
      case "switch":
        return { ...node, body: list(node.body, { ...context, inSwitch: true }) };
      case "label":
        return { ...node, body: one(node.body, { ...context, labels: [node, ...context.labels] }) };
      case "try":
        return {
          ...node,
          body: list(node.body, context),
          handler: list(node.handler, context),
          finalizer: list(node.finalizer, context),
        };
      default:
        return node;
    }
  }
  return list(statements, { labels: [] });
}

const statements = fc.array(statement, { minLength: 2, maxLength: 5 });

export const programs = fc.record({
  // Most forms are only legal inside a loop or a block, so the program starts in both.
  statements: fc
    .tuple(statements, fc.constantFrom(...LOOPS), fc.option(statements, { freq: 2 }), form)
    .map(([body, kind, handler, form]) => {
      // Likewise, `try.result` needs a handler around it. This one's condition fails whenever the tape says true.
      const step = { type: "mark", body: { type: "value", form } };
      const entry = { type: "breakIf", spelling: 0, hasResult: true, inverted: true, form, body: [step], handler };
      const block = { type: "breakIf", spelling: 0, form, body: handler ? [entry, ...body] : body };
      return legalize([{ type: "loop", kind, size: 6, failAt: 9, braces: true, body: [block] }]);
    }),
  tape: fc.array(fc.nat(4).map(Boolean), { minLength: 20, maxLength: 60 }),
  semicolons: fc.boolean(),
  comments: fc.boolean(),
});
