import { hosts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { startProtocolClient, underExec } from "../../support/protocol-client.js";

export const COMPILER_OPTIONS = {
  strict: true,
  target: "es2022",
  lib: ["es2022"],
  module: "preserve",
  types: [],
  jsx: "preserve",
};

const HINTED = ["parameterTypes", "variableTypes", "propertyDeclarationTypes", "functionLikeReturnTypes"];
const settings = {
  disableAutomaticTypeAcquisition: true,
  inlayHints: {
    parameterNames: { enabled: "all" },
    ...Object.fromEntries(HINTED.map((hint) => [hint, { enabled: true }])),
  },
};

/** TypeScript's own parser takes the first `}` for the end of the function, which then returns nothing. */
export const returning = (value) => `export function load() {
  break if try.result {
    try const stop = \`\${Math.random() > 2}\`.length > 9;
  } on break {
    throw new Error(\`\${try.result}\`);
  }
  return ${value};
}
`;

export function projectOnSeven(files, { packages = [], onDone } = {}) {
  const tsconfig = { compilerOptions: COMPILER_OPTIONS };
  return createProject(
    { "tsconfig.json": tsconfig, ...files },
    { host: hosts.newest, tools: ["typescript", ...packages], onDone },
  );
}

/** Starts TypeScript 7's server in a project: behind the proxy, or `bare`. */
export function serveProject(project, { bare, ...options } = {}) {
  const tsc = [project.path("node_modules/typescript/bin/tsc"), "--lsp", "--stdio"];
  return startProtocolClient(project, bare ? [process.execPath, ...tsc] : underExec(project, ...tsc), {
    settings,
    ...options,
  });
}

export const serve = (files, options) => serveProject(projectOnSeven(files, options), options);

/** Returns `[start, end, type, modifiers]` for each token, with the offsets in the document. */
export function decodeTokens(document, { data }) {
  const position = { line: 0, character: 0 };
  return Array.from({ length: data.length / 5 }, (_, index) => {
    const [lineStep, columnStep, length, ...rest] = data.slice(index * 5, index * 5 + 5);
    position.line += lineStep;
    position.character = columnStep + (lineStep > 0 ? 0 : position.character);
    return [document.offsetAt(position), document.offsetAt(position) + length, ...rest];
  });
}
