function split(text) {
  const parts = text.trim().split(":");
  return parts.length === 2 ? [parts, null] : [null, "Write it as host:port."];
}

function parseHost(text) {
  return /^[\w.-]+$/.test(text) ? [text.toLowerCase(), null] : [null, `"${text}" is no host name.`];
}

function parsePort(text) {
  const port = Number(text);
  return Number.isInteger(port) && port > 0 && port < 65536 ? [port, null] : [null, `"${text}" is no port.`];
}

function describe(address) {
  let parts, host, port, err;
  break if err {
    try [parts, err] = split(address);
    try [host, err] = parseHost(parts[0]);
    try [port, err] = parsePort(parts[1]);
    return `Port ${port} on ${host}.`;
  }
  return err;
}

document.querySelector("input").addEventListener("input", ({ target }) => {
  document.querySelector("output").value = describe(target.value);
});
