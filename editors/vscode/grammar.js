const START = String.raw`(?<![\w$.#])`;
const CLOSER = String.raw`>(?=\s*(?:$|[;}]|//|/\*))`;
const KEYWORD = "keyword.control.break-if";
const DELIMITER = { name: "punctuation.definition.block.break-if" };

// `break`, then anything but the end of a plain `break` or `break label`, or what follows a property or method name.
const PLAIN_TAIL = String.raw`\s*(?:[:,=]|\(.*\)\s*:|(?:[\w$]+\s*)?(?:/\*.*?\*/\s*)*(?:$|[;}]|//|${CLOSER}))`;
const HEAD = String.raw`${START}break(?:\s+if(?![\w$])|(?![\w$])(?!${PLAIN_TAIL}|\(\s*\)))`;

/** The injection grammar for one of VS Code's grammars, such as `source.ts`. It borrows that grammar's own rules. */
export function injectionGrammar(scope) {
  const inBlock = [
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
    end: String.raw`(?=[{};]|<\s*(?:try\b|$|//))|^(?=\s*(?:try|const|let|return|export)\b)`,
    patterns: [
      // The host would read the block's brace as the start of an object type.
      {
        match: String.raw`${START}(instanceof|as|satisfies)\s+([\w$.]+)(?=\s*(?:\{|<\s*(?:try\b|$)))`,
        captures: { 1: { name: "keyword.operator.expression" }, 2: { name: "entity.name.type" } },
      },
      { include: `${scope}#expression` },
    ],
  };

  return {
    scopeName: `break-if.${scope}`,
    injectionSelector: `L:${scope} -comment -string -meta.jsx.children, L:meta.jsx.children meta.block -comment -string`,
    patterns: [
      {
        begin: HEAD,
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
      { match: String.raw`(?:^|(?<=\}))\s*(repeat)(?=\s*\{)`, captures: { 1: { name: `${KEYWORD}.repeat` } } },
      { match: String.raw`${START}continue>`, name: `${KEYWORD}.continue` },
    ],
  };
}
