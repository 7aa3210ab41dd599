function transfer(amount, accounts) {
  let problem;
  // The first falsy test skips the other blocks,
  // and runs the else.
  if (!problem) {
    if (amount <= 0) problem = "nothing to send";
  } repeat {
    if (amount > accounts.from) problem = "too much";
  } repeat {
    accounts.from -= amount;
    accounts.to += amount;
  } else {
    return `refused: ${problem}`;
  }
  return accounts;
}

for (const amount of [30, 0, 500]) {
  console.log(transfer(amount, { from: 100, to: 0 }));
}
