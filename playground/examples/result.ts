function toNumber(text: string): number | Error {
  return /^\d+$/.test(text) ? +text : Error("not a number");
}

function inRange(port: number): number | Error {
  return port < 65536 ? port : Error("out of range");
}

function describe(text: string): string {
  let port: number | Error;
  break if port instanceof Error {
    try port = toNumber(text);
    try port = inRange(port); // a number by now
    return `listening on ${port}`;
  }
  return `${text} is ${port.message}`;
}

for (const text of ["8080", "http", "70000"]) {
  console.log(describe(text));
}
