/** Prints a program of programs.js as the body of an async function. */
export function print({ statements, semicolons, comments }) {
  const end = semicolons ? ";" : "";
  const indent = (text) => text.replaceAll(/^(?=.)/gm, "  ");
  const block = (items, variable) => `{\n${indent(list(items, variable))}\n}`;

  function list(items, variable) {
    return items
      .map((item, index) => {
        const text = one(item, variable);
        const guarded = !semicolons && /^[([`]/.test(text) && index > 0 ? `;${text}` : text;
        return comments && item.id % 3 === 0 ? `// before\n${guarded} // after` : guarded;
      })
      .join("\n");
  }

  function log({ id, style }, variable) {
    const call = `log(${id}, ${variable})`;
    return [call, `void ${call}`, `[${call}]`, `(${call})`, `\`\${${call}}\``][style];
  }

  function loop({ id, kind, body, size, failAt, braces }, outer) {
    const name = `v${id}`;
    const variable = kind === "while" || kind === "do" ? outer : name;
    const inner = braces || body.length !== 1 || kind === "do" ? block(body, variable) : one(body[0], variable);
    const source = `items(${id}, ${size}, ${failAt})`;
    return {
      while: `while (tick(${id})) ${inner}`,
      do: `do ${inner} while (tick(${id}))${end}`,
      for: `for (let ${name} = 0; tick(${id}); [${name}] = [${name} + 1]) ${inner}`,
      "for-of": `for (const { n: ${name} } of ${source}) ${inner}`,
      "for-await": `for await (const { n: ${name} } of ${source}) ${inner}`,
      "for-in": `for (const ${name} in keys(${size})) ${inner}`,
    }[kind];
  }

  function breakIf({ id, body, spelling }, variable) {
    const head = [
      `break if !tick(${id})`,
      `break !tick(${id})`,
      `break if (\n  !tick(${id}) // why\n)`,
      `break if !tick(${id})`,
    ][spelling];
    const angle = spelling === 3 && body[0].type === "mark";
    return angle ? `${head} <\n${indent(list(body, variable))}\n>` : `${head} ${block(body, variable)}`;
  }

  function one(node, variable) {
    const { id } = node;
    switch (node.type) {
      case "log":
        return log(node, variable) + end;
      case "step":
        return "step:";
      case "continueHere":
        return `continue>${end}`;
      case "jump":
        return `${node.keyword}${node.keyword === "throw" ? ` ${id}` : node.label === undefined ? "" : ` l${node.label}`}${end}`;
      case "mark":
        return `try ${one(node.body, variable)}`;
      case "breakIf":
        return breakIf(node, variable);
      case "repeat": {
        const chain = node.blocks.map((items) => block(items, variable)).join(" repeat ");
        return `if (tick(${id})) ${chain}${node.otherwise ? ` else ${block(node.otherwise, variable)}` : ""}`;
      }
      case "loop":
        return loop(node, variable);
      case "if": {
        const then = takesElse(node.then) ? block([node.then], variable) : one(node.then, variable);
        return `if (tick(${id})) ${then}\nelse ${one(node.otherwise, variable)}`;
      }
      case "switch":
        return `switch (0) {\n  default:\n${indent(indent(list(node.body, variable)))}\n}`;
      case "label":
        return `l${id}: ${one(node.body, variable)}`;
      case "try":
        return `try ${block(node.body, variable)} catch ${block(node.handler, variable)} finally ${block(node.finalizer, variable)}`;
    }
  }

  return `async function main() ${block(statements, "null")}\n`;
}

function takesElse(node) {
  if (node.type === "repeat") return !node.otherwise;
  if (node.type === "loop") return node.body.length === 1 && takesElse(node.body[0]);
  if (node.type === "if") return takesElse(node.otherwise);
  return (node.type === "mark" || node.type === "label") && takesElse(node.body);
}
