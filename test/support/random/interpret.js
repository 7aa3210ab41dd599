// The language's rules, applied directly to the trees of programs.js.
import { execute } from "../run.js";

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
  const log = (id, value, result) => void trace.push(`log ${id} ${value} ${result}`);
  const tick = (id, result) => (trace.push(`tick ${id} ${result}`), tape[position++] ?? false);

  /** A step's value. No two are alike, and taking one apart leaves a trace. */
  function make(id, result) {
    const name = `#${trace.length}`;
    trace.push(`make ${id} ${result}`);
    const value = {
      toString: () => name,
      get part() {
        trace.push(`part of ${name}`);
        return `${name}.part`;
      },
      *[Symbol.iterator]() {
        yield value.part;
      },
      log: (id, shown) => log(id, shown, value),
      tick: (id) => tick(id, value),
      make: (id) => make(id, value),
    };
    return value;
  }

  const closures = [];
  const globals = {
    items,
    log,
    tick,
    make,
    later: (closure) => void closures.push(closure),
    keys: (size) => Object.fromEntries(Array.from({ length: size }, (_, n) => [`k${n}`, n])),
  };
  return { trace, globals, finish: () => [...trace, ...closures.map((closure) => `later ${closure()}`)] };
}

export async function traceOfCode(code, tape) {
  const { trace, globals, finish } = createWorld(tape);
  try {
    await execute(`${code}\nawait main();`, globals);
  } catch (error) {
    trace.push(`threw ${error}`);
  }
  return finish();
}

/**
 * A statement gives `undefined`, or a jump: `{ keyword, target }`, or `{ keyword: "throw", value }`. The jump of a check
 * carries the step's value as `result`.
 */
export function traceOfTree({ statements, tape }) {
  const { trace, globals, finish } = createWorld(tape);
  const { tick, log, make, later, items, keys } = globals;
  const declared = new Map();
  const core = (node) => (node.type === "label" ? core(node.body) : node);
  const absorb = (jump, target) => (jump?.keyword === "break" && jump.target === target ? undefined : jump);
  const seen = ({ use }, result) => (use === "later" ? later(() => result) : use && result);
  const test = (node, result) => tick(node.id, seen(node, result));
  const check = ({ block }, result) =>
    test(block, result) === Boolean(block.inverted) ? { keyword: "break", target: block, result } : undefined;

  /** Runs a statement that has a value, with `checkpoint` where a check would stand. */
  function valueStatement(node, context, checkpoint) {
    const { keyword, shape } = node.form;
    const value = make(node.id, seen(node, context.result));
    const isPattern = shape === "object" || shape === "array" || shape === "patternAssignment";
    const bind = () => void declared.set(node.id, isPattern ? value.part : value);
    if (keyword && isPattern && context.block?.hasResult) return checkpoint(value) ?? bind();
    bind();
    return checkpoint(value);
  }

  function mark({ body }, context, labels) {
    if (body.type === "value") return valueStatement(body, context, (value) => check(context, value));
    return labels.reduce(absorb, one(body, context, labels)) ?? check(context);
  }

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
      if (jump) return jump.target === node ? list(node.handler ?? [], { ...context, result: jump.result }) : jump;
    }
  }

  /** `advance` starts the next iteration, or gives the jump that ends the loop. */
  function cursorFor(node, { variable: outer, result }) {
    const { id, kind, size, failAt } = node;
    const leave = { keyword: "break", target: node };
    const goOn = () => (test(node, result) ? undefined : leave);
    if (kind === "while" || kind === "do") return { variable: outer, advance: goOn };
    const variable = { value: -1 };
    if (kind === "for") return { variable, advance: () => (variable.value++, goOn()) };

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
    const cursor = cursorFor(node, context);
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
    switch (node.type) {
      case "log":
        return log(node.id, context.variable.value, seen(node, context.result));
      case "value":
        return valueStatement(node, context, () => undefined);
      case "read": {
        const { id, form } = node.declaration;
        log(node.id, declared.get(id));
        if (form.keyword !== "const") declared.set(id, null);
        return undefined;
      }
      case "empty":
        return undefined;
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
        return mark(node, context, labels);
      case "label":
        return absorb(one(node.body, context, [...labels, node.id]), node.id);
      case "breakIf":
        return breakIf(node, context);
      case "repeat":
        for (const block of node.blocks) {
          if (!test(node, context.result)) return list(node.otherwise ?? [], context);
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
  return finish();
}
