const EDITOR = ".editor-group-container.active .editor-instance > .monaco-editor";
const ONE_ATTEMPT = { timeout: 15_000 };
const MAX_ATTEMPTS = 6;

/** A busy VS Code can drop a shortcut, or close the menu that it has opened. So a menu is asked for until it shows. */
async function untilOpen(openMenu) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await openMenu();
    } catch (error) {
      if (attempt === MAX_ATTEMPTS) throw error;
    }
  }
}

/** Opens a folder in a VS Code window, and works it with the keyboard and the mouse. */
export async function openWorkbench(page, url, folder) {
  page.setDefaultTimeout(90_000);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.route(
    ({ origin }) => origin !== url,
    (route) => route.abort(),
  );
  await page.goto(`${url}/?folder=${encodeURIComponent(folder)}`);
  const { keyboard } = page;
  const editor = page.locator(EDITOR);

  async function quickOpen(text, label) {
    const input = page.locator(".quick-input-box input");
    await untilOpen(async () => {
      await keyboard.press("F1");
      await input.fill(text, ONE_ATTEMPT);
      await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: label }).waitFor(ONE_ATTEMPT);
    });
    await keyboard.press("Enter");
    await input.waitFor({ state: "hidden" });
  }
  async function goTo(line, column = 1) {
    await quickOpen(`:${line}:${column}`, `line ${line}`);
    await page.locator(`${EDITOR}.focused`).waitFor();
  }

  return {
    page,
    editor,
    keyboard,
    command: (name) => quickOpen(`>${name}`, name),
    goTo,
    async addLineAfter(line) {
      // A busy editor can drop a shortcut that comes right after the jump.
      await goTo(line, 999);
      await keyboard.type("\n");
    },
    async quickFix(title) {
      await untilOpen(async () => {
        await keyboard.press("Escape");
        await keyboard.press("Control+.");
        await page.locator(".action-widget .monaco-list-row.focused", { hasText: title }).waitFor(ONE_ATTEMPT);
      });
      await keyboard.press("Enter");
    },
    async open(name) {
      await page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
      await page.locator(`${EDITOR}.focused[data-uri$="/${name}"]`).waitFor();
    },
    /** The lines on screen. The editor keeps them in no order. */
    text: () =>
      editor.locator(".lines-content > .view-lines > .view-line").evaluateAll((lines) =>
        lines
          .sort((a, b) => a.offsetTop - b.offsetTop)
          .map((line) => line.textContent.replaceAll("\u00a0", " "))
          .join("\n"),
      ),
    /** The rows of the Problems panel, which must be open. */
    problems: () => page.locator(".markers-panel .marker-message").allTextContents(),
  };
}
