// What "#code-frame" is in Node. Loading the real one takes as long as all our own code, and only an error needs it.
exports.codeFrameColumns = (...args) => require("@babel/code-frame").codeFrameColumns(...args);
