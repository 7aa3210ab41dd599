// The language's rules, applied directly to the trees of programs.js.
import { execute } from "../support/run.js";

function createWorld(tape) {
  const trace = [];
  let position = 0;
  const items = (id, size, failAt) => ({
    [Symbol.iterator]() {
      trace.push(`open ${id}`);
      let n = 0;
      return {
        next() {
          trace.push(`next ${id}`);
          if (++n === failAt) throw `failed ${id}`;
          return { done: n > size, value: { n } };
        },
        return: () => (trace.push(`close ${id}`), {}),
      };
    },
  });
  const globals = {
    items,
    keys: (size) => Object.fromEntries(Array.from({ length: size }, (_, n) => [`k${n}`, n])),
    log: (id, value) => void trace.push(`log ${id} ${value}`),
    tick: (id) => (trace.push(`tick ${id}`), tape[position++] ?? false),
  };
  return { trace, globals };
}

export async function traceOfCode(code, tape) {
  const { trace, globals } = createWorld(tape);
  try {
    await execute(`${code}\nawait main();`, globals);
  } catch (error) {
    trace.push(`threw ${error}`);
  }
  return trace;
}

/** A statement gives `undefined`, or a jump: `{ keyword, target }`, or `{ keyword: "throw", value }`. */
export function traceOfTree({ statements, tape }) {
  const { trace, globals } = createWorld(tape);
  const { tick, log, items, keys } = globals;
  const core = (node) => (node.type === "label" ? core(node.body) : node);
  const check = ({ block }) => (tick(block.id) ? undefined : { keyword: "break", target: block });

  function list(nodes, context) {
    for (const node of nodes) {
      const jump = one(node, context);
      if (jump) return jump;
    }
  }

  function breakIf(node, context) {
    const inner = { ...context, block: node };
    const steps = [[]];
    for (const item of node.body) {
      if (item.type === "step") steps.push([]);
      else steps.at(-1).push(item);
    }
    for (const step of steps) {
      const checked = steps.length > 1 && step.length > 0 && core(step.at(-1)).type !== "mark";
      const jump = list(step, inner) ?? (checked ? check(inner) : undefined);
      if (jump) return jump.target === node ? undefined : jump;
    }
  }

  /** `advance` starts the next iteration, or gives the jump that ends the loop. */
  function cursorFor(node, outer) {
    const { id, kind, size, failAt } = node;
    const leave = { keyword: "break", target: node };
    if (kind === "while" || kind === "do") return { variable: outer, advance: () => (tick(id) ? undefined : leave) };
    const variable = { value: -1 };
    if (kind === "for") return { variable, advance: () => (variable.value++, tick(id) ? undefined : leave) };

    const iterator = kind === "for-in" ? Object.keys(keys(size)).values() : items(id, size, failAt)[Symbol.iterator]();
    let finished = false;
    function advance() {
      if (finished) return leave;
      finished = true;
      try {
        const { done, value } = iterator.next();
        if (done) return leave;
        variable.value = value.n ?? value;
        finished = false;
      } catch (value) {
        return { keyword: "throw", value };
      }
    }
    return { variable, advance, close: () => finished || iterator.return?.() };
  }

  function loop(node, context, labels) {
    const cursor = cursorFor(node, context.variable);
    const inner = { ...context, ...cursor, loop: node, breakable: node };
    for (let first = true; ; first = false) {
      const jump = (first && node.kind === "do" ? undefined : cursor.advance()) ?? list(node.body, inner);
      if (!jump || (jump.keyword === "continue" && (jump.target === node || labels.includes(jump.target)))) continue;
      cursor.close?.();
      return jump.target === node ? undefined : jump;
    }
  }

  /** `labels` are those written directly before the node. They pass through a mark. */
  function one(node, context, labels = []) {
    const absorb = (jump, target) => (jump?.keyword === "break" && jump.target === target ? undefined : jump);
    switch (node.type) {
      case "log":
        return log(node.id, context.variable.value);
      case "continueHere":
        return context.advance();
      case "jump":
        if (node.keyword === "throw") return { keyword: "throw", value: node.id };
        if (node.keyword === "return") return { keyword: "return" };
        return {
          keyword: node.keyword,
          target: node.label ?? (node.keyword === "break" ? context.breakable : context.loop),
        };
      case "mark":
        return labels.reduce(absorb, one(node.body, context, labels)) ?? check(context);
      case "label":
        return absorb(one(node.body, context, [...labels, node.id]), node.id);
      case "breakIf":
        return breakIf(node, context);
      case "repeat":
        for (const block of node.blocks) {
          if (!tick(node.id)) return list(node.otherwise ?? [], context);
          const jump = list(block, context);
          if (jump) return jump;
        }
        return undefined;
      case "loop":
        return loop(node, context, labels);
      case "if":
        return one(tick(node.id) ? node.then : node.otherwise, context);
      case "switch":
        return absorb(list(node.body, { ...context, breakable: node }), node);
      case "try": {
        const jump = list(node.body, context);
        const handled = jump?.keyword === "throw" ? list(node.handler, context) : jump;
        return list(node.finalizer, context) ?? handled;
      }
    }
  }

  const jump = list(statements, { variable: { value: null } });
  if (jump?.keyword === "throw") trace.push(`threw ${jump.value}`);
  return trace;
}
