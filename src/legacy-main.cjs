// The package's `main`, for hosts that ignore `exports`: an old Babel, and tsserver, which before 5.5 loads a plugin
// only by a bare package name. Both call the export, and only tsserver passes an object with a `typescript` property.
module.exports = (host, ...rest) => {
  const createPlugin = require(host.typescript ? "./typescript.cjs" : "./index.cjs");
  return createPlugin(host, ...rest);
};
Object.defineProperty(module.exports, "default", { value: module.exports });
