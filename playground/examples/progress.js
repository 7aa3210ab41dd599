let done = 0;

// The condition runs once after each marked statement,
// so it can count them. Return true to stop.
function advance(total) {
  const bar = "█".repeat(++done).padEnd(total, "░");
  console.log(bar, `${done} of ${total}`);
  return false;
}

break if advance(4) {
  try const text = "to be or not to be";
  try const words = text.split(" ");
  try const unique = new Set(words);
  try const sorted = [...unique].sort();
  console.log(sorted);
}
