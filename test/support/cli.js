export const CLI = "node_modules/babel-plugin-break-if/dist/cli.cjs";

export const breakIf = (project, args, options) => project.node([project.path(CLI), ...args], options);
