// A handshake with a deadline, against a server on the loopback address.
import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

type Result<T> = [T, null] | [null, Error];

const settle = <T>(promise: Promise<T>): Promise<Result<T>> =>
  promise.then(
    (value) => [value, null],
    (error: Error) => [null, error],
  );

async function ask(socket: Socket, request: string) {
  socket.write(`${request}\n`);
  const [line] = (await once(createInterface({ input: socket }), "line")) as [string];
  if (!line.startsWith("OK ")) throw new Error(line);
  return line.slice("OK ".length);
}

async function handshake(port: number, password: string, signal: AbortSignal) {
  const socket = connect(port, "127.0.0.1");
  try {
    break if try.result[1] || signal.aborted {
      try await settle(once(socket, "connect"));
      try const [nonce] = await settle(ask(socket, "HELLO"));
      try const [user] = await settle(ask(socket, `LOGIN ${nonce} ${password}`));
      try const [mailbox] = await settle(ask(socket, `OPEN ${user}`));
      return `${user} has ${mailbox}`;
    } on break {
      return `stopped: ${try.result[1]?.message ?? "out of time"}`;
    }
  } finally {
    socket.end();
  }
}

function reply(request: string) {
  if (request === "HELLO") return "OK 7f3a";
  if (request.startsWith("LOGIN")) return request === "LOGIN 7f3a sesame" ? "OK guest" : "wrong password";
  return "OK 3 messages";
}

async function serve(socket: Socket) {
  for await (const request of createInterface({ input: socket })) {
    await sleep(40);
    socket.write(`${reply(request)}\n`);
  }
}

const server = createServer((socket) => void serve(socket));
await once(server.listen(0, "127.0.0.1"), "listening");
const { port } = server.address() as AddressInfo;

console.log("in time:       ", await handshake(port, "sesame", AbortSignal.timeout(10_000)));
console.log("wrong password:", await handshake(port, "guess", AbortSignal.timeout(10_000)));
console.log("50 ms deadline:", await handshake(port, "sesame", AbortSignal.timeout(50)));
server.close();
