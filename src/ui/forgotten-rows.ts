// The editor forgets a row when it redraws it, and then gives the row's buttons and menu `undefined` in its place. Taken
// for a call without arguments, that would act on the last operation, the active file or all changes.

/**
 * Source Control's menus have ids of their own, because they pass a forgotten file just as a program may pass no
 * arguments.
 */
const SOURCE_CONTROL = '_switchback.sourceControl.';

/** A view's title passes `undefined` too, while no row has the focus. Its commands ask for what they lack. */
export function hasForgottenRow(command: string, given: unknown[], isInViewTitle: boolean): boolean {
  if (command.startsWith(SOURCE_CONTROL))
    return given.some((file) => !(file as { resourceUri?: unknown } | undefined)?.resourceUri);
  // A view always passes two: the row, and the selection if there are several.
  const [row, selection] = given;
  if (Array.isArray(selection) && selection.includes(undefined)) return true;
  return given.length === 2 && row === undefined && !isInViewTitle;
}
