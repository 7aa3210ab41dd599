// Runs the code of docs/recipes.md. docs.test.js checks its types.
import { err, ok } from "neverthrow";
import { expect, test } from "vitest";
import { codeBlocks } from "./support/docs.js";
import { presetsFor } from "./support/emitters.js";
import { babel7 } from "./support/hosts.js";

/** The recipe `name`, with what it takes for granted. */
function load(name, given, edit = (code) => code) {
  const { code } = codeBlocks("docs/recipes.md").find((block) => block.code.includes(`function ${name}(`));
  const built = babel7.transform(edit(code), { filename: "a.ts", presets: presetsFor("a.ts") }).code;
  return new Function(...Object.keys(given), `${built}; return ${name};`)(...Object.values(given));
}

/** Steps that log their calls. One may fail, and the signal may abort during one. */
function world(names, { failing, abortingIn } = {}) {
  const [calls, controller] = [[], new AbortController()];
  const step = (name) => async (given) => {
    calls.push(typeof given === "string" ? `${name}(${given})` : name);
    if (name === abortingIn) controller.abort("aborted");
    return name === failing ? { data: null, error: new Error(name) } : { data: name, error: null };
  };
  return { calls, signal: controller.signal, steps: Object.fromEntries(names.map((name) => [name, step(name)])) };
}

const outcomeOf = (promise) => promise.catch((error) => `threw ${error.message ?? error}`);
const SHOP = ["holdStock", "release", "charge", "refund", "ship"];

test.each([
  [{}, "ship", "holdStock charge ship(holdStock)"],
  [{ failing: "holdStock" }, "threw holdStock", "holdStock"],
  [{ failing: "charge" }, "threw charge", "holdStock charge release(holdStock)"],
  [{ failing: "ship" }, "threw ship", "holdStock charge ship(holdStock) refund(charge) release(holdStock)"],
  [{ abortingIn: "holdStock" }, "threw Cancelled", "holdStock release(holdStock)"],
  [{ abortingIn: "charge" }, "threw Cancelled", "holdStock charge refund(charge) release(holdStock)"],
  [{ abortingIn: "ship" }, "ship", "holdStock charge ship(holdStock)"],
])("the checkout undoes its finished steps: %j", async (events, outcome, expectedCalls) => {
  const { calls, signal, steps } = world(SHOP, events);
  expect([await outcomeOf(load("checkout", steps)([], signal)), calls.join(" ")]).toEqual([outcome, expectedCalls]);
});

test("with the signal in its condition, the checkout would keep the payment", async () => {
  const { calls, signal, steps } = world(SHOP, { abortingIn: "charge" });
  const edit = (code) => code.replace("try.result.error {", "try.result.error || signal.aborted {");
  await load("checkout", steps, edit)([], signal).catch(() => {});
  expect(calls).toEqual(["holdStock", "charge", "release(holdStock)"]);
});

test.each([
  [undefined, "getPosts"],
  ["getUser", "threw Could not load user id"],
  ["getPosts", "threw Could not load the posts"],
])("the error tells that %s failed", async (failing, outcome) => {
  expect(await outcomeOf(load("postsOf", world(["getUser", "getPosts"], { failing }).steps)("id"))).toBe(outcome);
});

test("parallel steps both start before either is checked", async () => {
  const started = [];
  const getUser = async (id) => (started.push(id), id === "bad" ? { error: id } : { data: { email: id } });
  const emailsOf = load("emailsOf", { getUser });
  expect(await outcomeOf(emailsOf("bad", "b"))).toBe("threw bad");
  expect(started).toEqual(["bad", "b"]);
  expect([await outcomeOf(emailsOf("a", "bad")), await emailsOf("a", "b")]).toEqual(["threw bad", ["a", "b"]]);
});

test("a check on entry starts no step once the signal has aborted", async () => {
  const asked = [];
  const emailOf = load("emailOf", { getUser: async (id) => (asked.push(id), { data: { email: id } }) });
  expect(await outcomeOf(emailOf("a", AbortSignal.abort("aborted")))).toBe("threw aborted");
  expect([await emailOf("b", new AbortController().signal), asked]).toEqual(["b", ["b"]]);
});

test("a cancelled job stops between its steps", async () => {
  const { calls, signal, steps } = world(["resize", "upload"], { abortingIn: "resize" });
  expect([await outcomeOf(load("publish", steps)({}, signal)), calls]).toEqual(["threw aborted", ["resize"]]);
});

test("a Result's error is passed on", () => {
  const order = load("order", { ok, err, parseCart: (text) => (text ? ok(text) : err("empty")), reserve: ok });
  expect([order(""), order("tea")]).toEqual([err("empty"), ok("tea")]);
});

test("a missing value ends the look-up", () => {
  const users = new Map(Object.entries({ a: { teamId: "t" }, b: { teamId: "gone", email: "b@" } }));
  const managerEmail = load("managerEmail", { users, teams: new Map([["t", { managerId: "b" }]]) });
  expect(["a", "b", "c"].map(managerEmail)).toEqual(["b@", "nobody", "nobody"]);
});
