import { l10n } from 'vscode';
import type { Outcome, Request } from '../../checkout';
import { nameSome } from '../../checkout/names';
import { lostIn } from '../../checkout/queries';
import { ask } from '../parts/picker';
import { perform } from '../perform';
import { besidePicker, withPreviews } from '../preview/pane';
import { report } from '../report';
import type { RepositoryModel } from '../repositories/model';
import { saveEditors } from '../unsaved-editors';
import { nameRows } from './file-rows';

/** Runs a request that replaces whole files, after naming any that were edited by hand. */
export async function replaceFiles(
  model: RepositoryModel,
  request: Request,
  paths: string[],
  title: string,
  done: string | undefined,
  isConfirmed?: boolean,
  review?: () => Promise<void>,
): Promise<Outcome | undefined> {
  if (!(await saveEditors(model, () => paths))) return undefined;
  const plan = await model.service.plan(request);
  const edited = lostIn(plan);
  const goesOn =
    isConfirmed ||
    !edited.length ||
    (await withPreviews(() =>
      ask<boolean>(title, l10n.t('This overwrites your edits to {0}', nameSome(edited)), [
        { icon: 'close', label: l10n.t('Keep my edits'), value: false },
        { icon: 'discard', label: l10n.t('Overwrite them'), detail: l10n.t('Undo brings them back.'), value: true },
        review && {
          icon: 'diff-multiple',
          label: l10n.t('Review the changes first'),
          action: () => besidePicker(review),
        },
        ...nameRows(edited, l10n.t('work at risk')),
      ]),
    ));
  return goesOn ? report(model, await perform(model, title, request, plan), done) : undefined;
}
