// Playwright, Puppeteer and WebDriver send the functions that they are given as text, to run in a page.

export const SENDS_FUNCTIONS: RegExp =
  /^(evaluate(Handle|All|OnNewDocument)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?Script)$/;
