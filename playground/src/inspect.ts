const MAX_DEPTH = 4;

/** A value as a console would show it. */
export function inspect(value: unknown, ancestors: unknown[] = []): string {
  if (typeof value === "string") return ancestors.length === 0 ? value : JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function ${value.name || "(anonymous)"}]`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error || value instanceof RegExp || value instanceof Date) return value.toString();
  if (ancestors.includes(value)) return "[Circular]";
  if (ancestors.length >= MAX_DEPTH) return "…";

  const inner = (item: unknown): string => inspect(item, [...ancestors, value]);
  if (Array.isArray(value)) return `[${value.map(inner).join(", ")}]`;
  const entries =
    value instanceof Map
      ? [...value].map(([key, item]) => `${inner(key)} => ${inner(item)}`)
      : value instanceof Set
        ? [...value].map(inner)
        : Object.entries(value).map(([key, item]) => `${key}: ${inner(item)}`);
  const name = value.constructor?.name ?? "Object";
  return `${name === "Object" ? "" : `${name} `}${entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}"}`;
}
