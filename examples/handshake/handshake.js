// A handshake with a deadline, against a server on the loopback address.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

/** Turns a promise into a Result: `[value, null]` or `[null, error]`. */
const settle = (promise) =>
  promise.then(
    (value) => [value, null],
    (error) => [null, error],
  );

async function ask(socket, request) {
  socket.write(`${request}\n`);
  const [line] = await once(createInterface({ input: socket }), "line");
  if (!line.startsWith("OK ")) throw new Error(line);
  return line.slice("OK ".length);
}

async function handshake(port, password, signal) {
  const socket = connect(port, "127.0.0.1");
  let nonce, user, mailbox, err;
  try {
    break if err || signal.aborted {
      try [, err] = await settle(once(socket, "connect"));
      try [nonce, err] = await settle(ask(socket, "HELLO"));
      try [user, err] = await settle(ask(socket, `LOGIN ${nonce} ${password}`));
      try [mailbox, err] = await settle(ask(socket, `OPEN ${user}`));
      return `${user} has ${mailbox}`;
    }
    return `stopped: ${err ? err.message : signal.reason.name}`;
  } finally {
    socket.end();
  }
}

function reply(request) {
  if (request === "HELLO") return "OK 7f3a";
  if (request.startsWith("LOGIN")) return request === "LOGIN 7f3a sesame" ? "OK guest" : "wrong password";
  return "OK 3 messages";
}

const server = createServer(async (socket) => {
  for await (const request of createInterface({ input: socket })) {
    await sleep(40);
    socket.write(`${reply(request)}\n`);
  }
});
await once(server.listen(0, "127.0.0.1"), "listening");
const { port } = server.address();

console.log("in time:       ", await handshake(port, "sesame", AbortSignal.timeout(10_000)));
console.log("wrong password:", await handshake(port, "guess", AbortSignal.timeout(10_000)));
console.log("50 ms deadline:", await handshake(port, "sesame", AbortSignal.timeout(50)));
server.close();
