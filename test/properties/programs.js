// Random programs as trees. Conditions read a tape of booleans, so every program ends.
import fc from "fast-check";

const LOOPS = ["while", "do", "for", "for-of", "for-in", "for-await"];

const { statement } = fc.letrec((tie) => {
  const list = fc.array(tie("statement"), { maxLength: 4 });
  const node = (type, fields) => fc.record({ type: fc.constant(type), ...fields });
  const weighted = (weight, arbitrary) => ({ weight, arbitrary });
  const leaf = fc.oneof(
    weighted(5, node("log", { style: fc.nat(4) })),
    weighted(4, node("continueHere")),
    weighted(2, node("step")),
    weighted(2, node("jump", { keyword: fc.constantFrom("break", "continue", "return", "throw"), label: fc.nat(3) })),
  );
  return {
    statement: fc.oneof(
      { maxDepth: 5, depthSize: "large" },
      weighted(8, leaf),
      weighted(4, node("mark", { body: tie("statement") })),
      weighted(3, node("breakIf", { body: list, spelling: fc.nat(3) })),
      weighted(
        2,
        node("repeat", {
          blocks: fc.array(list, { minLength: 2, maxLength: 3 }),
          otherwise: fc.option(list, { freq: 2 }),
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
        }),
      ),
      weighted(1, node("if", { then: tie("statement"), otherwise: tie("statement") })),
      weighted(1, node("switch", { body: list })),
      weighted(1, node("label", { body: tie("statement") })),
      weighted(1, node("try", { body: list, handler: list, finalizer: list })),
    ),
  };
});

/** Numbers the nodes, and replaces what would be an error where it stands. */
function legalize(statements) {
  let nextId = 0;
  const log = () => ({ type: "log", style: 0, id: nextId++ });
  const list = (items, context) => items.map((item) => one(item, context));
  const core = (node) => (node.type === "label" || node.type === "mark" ? core(node.body) : node);

  function jump(node, { labels, inLoop, inSwitch }) {
    const { keyword } = node;
    if (keyword === "return" || keyword === "throw") return { ...node, label: undefined };
    const label = labels.filter(({ body }) => keyword === "break" || core(body).type === "loop")[node.label]?.id;
    return label !== undefined || inLoop || (inSwitch && keyword === "break") ? { ...node, label } : log();
  }

  function one(raw, context) {
    const node = { ...raw, id: nextId++ };
    switch (node.type) {
      case "step":
        return log();
      case "continueHere":
        return context.inLoop ? node : log();
      case "jump":
        return jump(node, context);
      case "mark": {
        const body = one(node.body, context);
        if (!context.block || body.type === "jump") return body;
        context.block.marked = true;
        return { ...node, body };
      }
      case "breakIf": {
        const block = { marked: false };
        const body = node.body.map((item) => (item.type === "step" ? item : one(item, { ...context, block })));
        if (!block.marked && !body.some(({ type }) => type === "step")) body.unshift({ type: "mark", body: log() });
        return { ...node, body };
      }
      case "repeat":
        return {
          ...node,
          blocks: node.blocks.map((block) => list(block, context)),
          otherwise: node.otherwise && list(node.otherwise, context),
        };
      case "loop":
        return { ...node, body: list(node.body, { ...context, inLoop: true }) };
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

export const programs = fc.record({
  // Most forms are only legal inside a loop or a block, so the program starts in both.
  statements: fc
    .tuple(fc.array(statement, { minLength: 2, maxLength: 5 }), fc.constantFrom(...LOOPS))
    .map(([body, kind]) =>
      legalize([
        { type: "loop", kind, size: 6, failAt: 9, braces: true, body: [{ type: "breakIf", spelling: 0, body }] },
      ]),
    ),
  tape: fc.array(fc.nat(4).map(Boolean), { minLength: 20, maxLength: 60 }),
  semicolons: fc.boolean(),
  comments: fc.boolean(),
});
