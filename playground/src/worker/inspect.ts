const DEFAULT_DEPTH = 3;
const MAX_ITEMS = 100;

type Show = (value: unknown) => string;

/** A value as a console would show it, with objects nested up to `depth` deep. It calls no getter of a property. */
export function inspect(value: unknown, depth = DEFAULT_DEPTH, ancestors: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function ${value.name || "(anonymous)"}]`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (ancestors.includes(value)) return "[Circular]";
  if (ancestors.length > depth) return "…";
  try {
    return inspectObject(value, (item) => inspect(item, depth, [...ancestors, value]));
  } catch {
    // A proxy can throw at any touch, and logging must not end the program.
    return "[Unreadable]";
  }
}

function inspectObject(value: object, show: Show): string {
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name || "Object";
  const named = (text: string): string => (name === "Object" || name === "Array" ? text : `${name} ${text}`);

  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (value instanceof RegExp || value instanceof URL) return value.toString();
  if (value instanceof Number || value instanceof String || value instanceof Boolean)
    return `[${name} ${show(value.valueOf())}]`;
  // A script cannot see inside these.
  if (value instanceof Promise || value instanceof WeakMap || value instanceof WeakSet) return named("{ … }");
  if (value instanceof Map) return named(braced(listed([...value], ([key, item]) => `${show(key)} => ${show(item)}`)));
  if (value instanceof Set) return named(braced(listed([...value], show)));
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value))
    return named(`[${listed(value as unknown[], show)}]`);

  const keys = Reflect.ownKeys(value).filter((key) =>
    value instanceof Error
      ? key !== "name" && key !== "message" && key !== "stack"
      : Object.prototype.propertyIsEnumerable.call(value, key),
  );
  const properties = listed(keys, (key) => inspectProperty(value, key, show));
  if (value instanceof Error) return properties ? `${String(value)} ${braced(properties)}` : String(value);
  return named(braced(properties));
}

function inspectProperty(object: object, key: string | symbol, show: Show): string {
  const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
  return `${inspectKey(key)}: ${"value" in descriptor ? show(descriptor.value) : "[Accessor]"}`;
}

function inspectKey(key: string | symbol): string {
  if (typeof key === "symbol") return `[${String(key)}]`;
  const needsNoQuotes = /^[\p{ID_Continue}$]+$/u.test(key);
  return needsNoQuotes ? key : inspect(key);
}

function listed<T>(items: T[], show: (item: T) => string): string {
  const shown = Array.from(items.slice(0, MAX_ITEMS), (item) => show(item));
  if (items.length > MAX_ITEMS) shown.push(`… ${items.length - MAX_ITEMS} more`);
  return shown.join(", ");
}

const braced = (list: string): string => (list ? `{ ${list} }` : "{}");
