// A pretend server that takes 100 ms to answer.
async function send(request) {
  await new Promise((done) => setTimeout(done, 100));
  console.log("  sent", request);
  return request === "guess" ? "denied" : null;
}

async function handshake(password, timeLimit) {
  const deadline = Date.now() + timeLimit;
  let err;
  break if err || Date.now() > deadline {
    try err = await send("HELLO");
    try err = await send(password);
    try err = await send("OPEN");
    return "connected";
  }
  return err ?? "timed out";
}

console.log(await handshake("sesame", 2000));
console.log(await handshake("guess", 2000));
console.log(await handshake("sesame", 50));
