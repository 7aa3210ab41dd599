const START = String.raw`(?<![\w$.#])`;
const GAP = String.raw`(?:\s|/\*.*?\*/)`;
const CLOSER = String.raw`>(?=\s*(?:$|[;}]|//|/\*|on${GAP}+break\b))`;
// Not the `try` of `try.result`. In `try .5` it marks a number.
const MARK = String.raw`try\b(?!${GAP}*\.(?!\d))`;
const KEYWORD = "keyword.control.break-if";
const RESULT = { name: `${KEYWORD}.result` };
const DELIMITER = { name: "punctuation.definition.block.break-if" };

// Where code resumes inside a template or JSX, up to the next string or JSX text.
const EMBEDDED_CODE = [
  "meta.jsx.children meta.block -comment -string",
  "meta.jsx.children meta.embedded.expression -comment -string -(meta.embedded.expression meta.jsx.children)",
  "meta.template.expression -comment -(meta.template.expression string) -(meta.template.expression meta.jsx.children)",
];

// `break`, then anything but the end of a plain `break` or `break label`, or what follows a property or method name.
const PLAIN_TAIL = String.raw`\s*(?:[:,=]|\(.*\)\s*:|(?:[\w$]+\s*)?(?:/\*.*?\*/\s*)*(?:$|[;}]|//|${CLOSER}))`;
const HEAD = String.raw`${START}break(?:\s+if(?![\w$])|(?![\w$])(?!${PLAIN_TAIL}|\(\s*\)))`;
// Blanks that a keyword takes with it. If the host met them after a word, it would read the `/` as a division.
const BEFORE_REGEXP = String.raw`[ \t]+(?=/[^/*])`;
const NAMED_TYPE = String.raw`[\w$.]+(?:<[^{};]*>)?(?:\[\])*`;

/** The injection grammar for one of VS Code's grammars, such as `source.ts`. It borrows that grammar's own rules. */
export function injectionGrammar(scope) {
  const comments = { patterns: [{ include: `${scope}#comment` }] };
  const inBlock = [
    // Elsewhere this may be a class field.
    { name: `${KEYWORD}.checkpoint`, match: String.raw`${START}try(?=;)` },
    { name: `${KEYWORD}.step`, match: String.raw`${START}step\s*:` },
    { include: `${scope}#statements` },
  ];
  const block = (begin, end) => ({
    name: "meta.block.break-if",
    begin,
    end,
    captures: { 1: DELIMITER },
    patterns: inBlock,
  });

  const condition = {
    begin: String.raw`\G`,
    // A statement on a later line means that the block has not been typed yet.
    end: String.raw`(?=[{};]|<\s*(?:${MARK}|$|//))|^(?=\s*(?:${MARK}|const|let|return|export)\b)`,
    patterns: [
      // The host would read the block's brace as the start of an object type.
      {
        match: String.raw`${START}(?:(instanceof)|(as|satisfies))\s+(${NAMED_TYPE}(?:\s*[|&]\s*${NAMED_TYPE})*)(?=\s*(?:\{|<\s*(?:${MARK}|$)))`,
        captures: {
          1: { name: "keyword.operator.expression.instanceof" },
          2: { name: "keyword.control.as" },
          3: { patterns: [{ include: `${scope}#type` }] },
        },
      },
      { include: `${scope}#expression` },
    ],
  };

  return {
    scopeName: `break-if.${scope}`,
    injectionSelector: [`${scope} -comment -string -meta.jsx.children`, ...EMBEDDED_CODE]
      .map((selector) => `L:${selector}`)
      .join(", "),
    patterns: [
      {
        match: String.raw`${START}(on)(${GAP}+)(break)(?![\w$])`,
        captures: { 1: { name: `${KEYWORD}.handler` }, 2: comments, 3: { name: `${KEYWORD}.handler` } },
      },
      {
        match: String.raw`(?:${START}|(?<=\.\.\.))(try)(${GAP}*)(\.)(${GAP}*)(result)(?![\w$])`,
        captures: { 1: RESULT, 2: comments, 3: RESULT, 4: comments, 5: RESULT },
      },
      {
        begin: `${HEAD}(?:${BEFORE_REGEXP})?`,
        beginCaptures: { 0: { name: KEYWORD } },
        end: String.raw`(?<=[}>])|(?=\S)`,
        applyEndPatternLast: true,
        patterns: [
          condition,
          block(String.raw`(\{)`, String.raw`(\})`),
          block(String.raw`(<)(?=.*${CLOSER})`, String.raw`(?<!=|continue)(${CLOSER})|(?=\})`),
          block("(<)", String.raw`(?:^|(?<=[;}]))\s*(${CLOSER})|(?=\})`),
        ],
      },
      {
        // Not `try {`, nor a property or method of that name.
        match: String.raw`${START}try(?=\s+[^\s{:,=/?]|[\[(])(?!\s*\([^()]*\)\s*[{:])`,
        name: `${KEYWORD}.checkpoint`,
      },
      { match: `${START}try${BEFORE_REGEXP}`, name: `${KEYWORD}.checkpoint` },
      { match: String.raw`(?:^|(?<=\}))\s*(repeat)(?=\s*\{)`, captures: { 1: { name: `${KEYWORD}.repeat` } } },
      // In TypeScript, VS Code takes a `>` for a bracket unless it has one of a few scopes. The last scope gives the colour.
      { match: String.raw`${START}continue>`, name: `keyword.operator.relational ${KEYWORD}.continue` },
    ],
  };
}
