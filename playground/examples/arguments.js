function parse(argv) {
  const options = { files: [] };
  for (const arg of argv) {
    if (arg === "--out") {
      continue>; // take the next argument, right here
      options.out = arg;
    } else if (arg === "--verbose") {
      options.verbose = true;
    } else {
      options.files.push(arg);
    }
  }
  return options;
}

console.log(parse(["a.js", "--out", "dist", "--verbose"]));
