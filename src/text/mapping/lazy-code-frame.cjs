// In Node, "#code-frame" resolves to this file. Loading @babel/code-frame takes as long as loading all our own code,
// so it waits until there is an error to show.
exports.codeFrameColumns = (...args) => require("@babel/code-frame").codeFrameColumns(...args);
