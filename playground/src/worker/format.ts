import { inspect } from "./inspect.ts";

const asText = (value: unknown): string => (typeof value === "string" ? value : inspect(value));

const asNumber =
  (parse: (text: string) => number) =>
  (value: unknown): string =>
    inspect(typeof value === "bigint" ? value : parse(asText(value)));

const SPECIFIERS: Record<string, (value: unknown) => string> = {
  "%s": asText,
  "%d": asNumber(parseInt),
  "%i": asNumber(parseInt),
  "%f": asNumber(parseFloat),
  "%o": inspect,
  "%O": inspect,
  // A style, which text cannot show.
  "%c": () => "",
};

/** The arguments of `console.log` as one text. */
export function format(values: unknown[]): string {
  const [first, ...rest] = values;
  if (typeof first !== "string" || rest.length === 0) return values.map(asText).join(" ");
  const filled = first.replace(/%[sdifoOc%]/g, (specifier) => {
    if (specifier === "%%") return "%";
    return rest.length > 0 ? SPECIFIERS[specifier]!(rest.shift()) : specifier;
  });
  return [filled, ...rest.map(asText)].join(" ");
}
