// The package's `main`, for those that ignore `exports`: an old Babel, and tsserver, which before 5.5 loads a plugin only
// by a bare package name.
module.exports = (host, ...rest) => require(host.typescript ? "./typescript.cjs" : "./index.cjs")(host, ...rest);
Object.defineProperty(module.exports, "default", { value: module.exports });
