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

  function log(node, variable) {
    const call = callOf("log", node, variable);
    const { style } = node;
    return [call, `void ${call}`, `[${call}]`, `(${call})`, `\`\${${call}}\``][style];
  }

  function loop(node, outer) {
    const { id, kind, body, size, failAt, braces } = node;
    const test = callOf("tick", node);
    const name = `v${id}`;
    const variable = kind === "while" || kind === "do" ? outer : name;
    const inner = braces || body.length !== 1 || kind === "do" ? block(body, variable) : one(body[0], variable);
    const source = `items(${id}, ${size}, ${failAt})`;
    return {
      while: `while (${test}) ${inner}`,
      do: `do ${inner} while (${test})${end}`,
      for: `for (let ${name} = 0; ${test}; [${name}] = [${name} + 1]) ${inner}`,
      "for-of": `for (const { n: ${name} } of ${source}) ${inner}`,
      "for-await": `for await (const { n: ${name} } of ${source}) ${inner}`,
      "for-in": `for (const ${name} in keys(${size})) ${inner}`,
    }[kind];
  }

  function breakIf(node, variable) {
    const { body, spelling, handler, handlerOnNextLine, inverted } = node;
    const test = inverted ? callOf("tick", node) : negated(node);
    const head = [`break if ${test}`, `break ${test}`, `break if (\n  ${test} // why\n)`, `break if ${test}`][spelling];
    const angle = spelling === 3 && body[0].type === "mark";
    const steps = angle ? `<\n${indent(list(body, variable))}\n>` : block(body, variable);
    const tail = handler ? `${handlerOnNextLine ? "\n" : " "}on break ${block(handler, variable)}` : "";
    return `${head} ${steps}${tail}`;
  }

  function one(node, variable) {
    const { id } = node;
    switch (node.type) {
      case "log":
        return log(node, variable) + end;
      case "value":
        return valueStatement(node) + end;
      case "read": {
        const { id: declared, form } = node.declaration;
        const overwrite = form.keyword === "const" ? "" : `, d${declared} = null`;
        return `log(${id}, d${declared})${overwrite}${end}`;
      }
      case "empty":
        return ";";
      case "step":
        return "step:";
      case "continueHere":
        return `continue>${end}`;
      case "jump":
        return `${node.keyword}${node.keyword === "throw" ? ` ${id}` : node.label === undefined ? "" : ` l${node.label}`}${end}`;
      case "mark":
        return node.body.type === "empty" ? "try;" : `try ${one(node.body, variable)}`;
      case "breakIf":
        return breakIf(node, variable);
      case "repeat": {
        const chain = node.blocks.map((items) => block(items, variable)).join(" repeat ");
        return `if (${callOf("tick", node)}) ${chain}${node.otherwise ? ` else ${block(node.otherwise, variable)}` : ""}`;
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

  return `let shared;\nasync function main() ${block(statements, "null")}\n`;
}

/** A call to the world of interpret.js, which is handed `try.result` if the node uses it. */
function callOf(name, { id, use }, ...rest) {
  const list = [id, ...rest].join(", ");
  if (use === "first") return `try.result.${name}(${list})`;
  const result = { direct: "try.result", closure: "(() => try.result)()", later: "later(() => try.result)" }[use];
  return `${name}(${list}${use ? `, ${result}` : ""})`;
}

function negated(node) {
  const call = callOf("tick", node);
  return node.use === "first" ? `${call} === false` : `!${call}`;
}

function valueStatement(node) {
  const { keyword, shape } = node.form;
  const call = callOf("make", node);
  return {
    expression: call,
    await: `await ${call}`,
    assignment: `shared = ${call}`,
    patternAssignment: `({ part: shared } = ${call})`,
    name: `${keyword} d${node.id} = ${call}`,
    object: `${keyword} { part: d${node.id} } = ${call}`,
    array: `${keyword} [d${node.id}] = ${call}`,
  }[shape];
}

function takesElse(node) {
  if (node.type === "repeat") return !node.otherwise;
  if (node.type === "loop") return node.body.length === 1 && takesElse(node.body[0]);
  if (node.type === "if") return takesElse(node.otherwise);
  return (node.type === "mark" || node.type === "label") && takesElse(node.body);
}
