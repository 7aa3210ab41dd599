export const breakIf = (project, args, options) =>
  project.node(["node_modules/babel-plugin-break-if/dist/cli.cjs", ...args], options);
