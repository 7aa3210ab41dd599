type Reply =
  | { data: string; error?: undefined }
  | { data?: undefined; error: Error };

async function handshake(password: string, limit: number) {
  const deadline = Date.now() + limit;
  // Checked after each `try`, on that step's value.
  break if try.result.error || Date.now() > deadline {
    try const { data: nonce } = await send("HELLO");
    try const { data: user } = await send(nonce, password);
    try const { data: inbox } = await send("OPEN", user);
    return `${user} has ${inbox}`;
  } on break {
    return try.result.error?.message ?? "timed out";
  }
}

// A pretend server that takes 100 ms to answer.
async function send(...words: string[]): Promise<Reply> {
  await new Promise((done) => setTimeout(done, 100));
  if (words[0] === "HELLO") return { data: "7f3a" };
  if (words[0] === "OPEN") return { data: "3 messages" };
  if (words[1] === "sesame") return { data: "guest" };
  return { error: Error("wrong password") };
}

console.log(await handshake("sesame", 2000));
console.log(await handshake("guess", 2000));
console.log(await handshake("sesame", 50));
