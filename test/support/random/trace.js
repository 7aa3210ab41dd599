// Runs the functions of guards.js and files.js.
import fc from "fast-check";
import { babel7 } from "../hosts.js";
import { NAMES } from "./templates.js";

// Mostly falsy, so that the later guards are reached too.
const tape = fc.array(fc.constantFrom(0, 0, 0, 1, 2), { minLength: 7, maxLength: 13 });
export const tapes = fc.array(tape, { minLength: 6, maxLength: 6 }).map((some) => [[0], [1], ...some]);

export function compiles(source) {
  try {
    babel7.parse(source, { sourceType: "script" });
    return true;
  } catch {
    return false;
  }
}

/** Node 20 has no `using`. */
export function runnable(code) {
  if (!/\busing\b/.test(code)) return code;
  const presets = [["@babel/preset-env", { targets: "node 20", modules: false }]];
  return babel7.transform(code, { sourceType: "script", plugins: [], presets }).code;
}

/** All that `code` does, when `tape` gives the values of its steps and tests. `names` renames the globals. */
export async function traceOf(code, tape, names = {}) {
  const [trace, deferred, hooks] = [[], [], []];
  let position = 0;
  const draw = () => tape[position++ % tape.length];
  const describe = (value) => {
    if (value instanceof Error) return value.name;
    return typeof value === "function" ? `function ${value.name}` : JSON.stringify(value);
  };
  const note = (what, value) => (trace.push(`${what} ${describe(value)}`), value);
  let latest = {};
  const keepLatest = (result) => (latest = result);
  const globals = {
    ...Object.fromEntries([...NAMES, "flag"].map((one) => [one, 0])),
    next: (id) => note(`step ${id}`, draw()),
    see(value) {
      for (const hook of hooks.splice(0)) hook();
      return note("see", value);
    },
    state: {
      get stop() {
        return note("test", draw());
      },
    },
    resource: (id) => ({ [Symbol.dispose]: () => note("dispose", id) }),
    *items(id) {
      try {
        yield* [1, 2];
      } finally {
        note("close", id);
        globals.see(id);
      }
    },
    record: (id) => keepLatest({ error: globals.next(id), data: id }),
    pair: (id) => keepLatest([globals.next(id), id]),
    lazy: (id) => ({
      get error() {
        return note(`error ${id}`, draw());
      },
      get data() {
        return note(`data ${id}`, draw());
      },
    }),
    iterable: (id) => [globals.next(id), id].values(),
    untyped: (id) => Object.assign(globals.lazy(id), { [Symbol.iterator]: () => globals.iterable(id) }),
    /** Changes the parts of the latest `record` or `pair`. */
    spoil() {
      for (const key of Object.keys(latest)) latest[key] += 10;
      return 0;
    },
    later: (read) => deferred.push(read),
    hook: (write) => hooks.push(write),
  };
  globals.imported = {
    Set: function ([id]) {
      return globals.items(id);
    },
    Object: new Proxy(Object, { get: (real, key) => (key === "values" ? ([id]) => globals.items(id) : real[key]) }),
  };
  const parameters = Object.keys(globals).map((name) => names[name] ?? name);
  const steps = new Function(...parameters, `${code}\n; return run();`)(...Object.values(globals));
  try {
    for (let result = {}; !result.done;) result = note("result", await steps.next(draw()));
  } catch (error) {
    note("thrown", error);
  }
  for (const read of deferred) {
    try {
      note("later", read());
    } catch (error) {
      note("later thrown", error);
    }
  }
  return trace;
}
