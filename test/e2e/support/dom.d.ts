// The callbacks given to Playwright's `evaluate` run in the page.
/// <reference lib="dom" />
