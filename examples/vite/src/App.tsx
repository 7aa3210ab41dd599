import { useState } from "react";

const work = () => new Promise((resolve) => setTimeout(resolve, 400));

export function App() {
  const [log, setLog] = useState<string[]>([]);
  const [job, setJob] = useState<AbortController>();

  async function perform(step: string) {
    setLog((steps) => [...steps, step]);
    await work();
  }

  async function publish() {
    const controller = new AbortController();
    setJob(controller);
    setLog([]);

    let outcome = "Cancelled";
    break if controller.signal.aborted {
      try await perform("Resize");
      try await perform("Compress");
      try await perform("Upload");
      outcome = "Published";
    }
    setLog((steps) => [...steps, outcome]);
    setJob(undefined);
  }

  return (
    <>
      <h1>Publish a photo</h1>
      {job ? (
        <button onClick={() => job.abort()}>Cancel</button>
      ) : (
        <button onClick={() => void publish()}>Start</button>
      )}
      <ol>
        {log.map((step) => (
          <li key={step}>{step}</li>
        ))}
      </ol>
    </>
  );
}
