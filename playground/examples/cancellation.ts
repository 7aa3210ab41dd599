async function work(name: string): Promise<void> {
  console.log(name);
  await new Promise((done) => setTimeout(done, 200));
}

async function publish(signal: AbortSignal) {
  // The signal is checked at the end of each step.
  break if signal.aborted {
    step:
      await work("resize");
    step:
      await work("upload");
      await work("index"); // never cut off from the upload
    step:
      await work("announce");
      return "published";
  }
  return `cancelled: ${signal.reason}`;
}

const controller = new AbortController();
setTimeout(() => controller.abort("tab closed"), 300);
console.log(await publish(controller.signal));
