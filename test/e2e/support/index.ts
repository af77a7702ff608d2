export { Editor, type WindowOptions } from './editor';
export { eventually } from './eventually';
export { openOwnWindow, openWindow } from './hooks';
export type { Workbench } from './workbench';
