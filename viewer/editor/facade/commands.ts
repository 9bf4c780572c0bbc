import { messageOf } from '../../../tiler/model/errors.ts';
import { byId } from '../../ui/dom.ts';
import { showLoading, showMessage, showNotice } from '../../ui/status.ts';
import { lineageOf } from '../tree/paths.ts';
import { downloadDraft, openFiles } from './disk.ts';
import { type Home, saveWalls } from './save.ts';
import { isChanged, type Wall } from './walls.ts';
import type { Workbench } from './workbench.ts';

/** Open, download, save, undo and redo, by button and by key. */
export function addCommands(bench: Workbench, walls: Wall[], home: Home | undefined): void {
  const [undo, redo, save] = ['undo', 'redo', 'save'].map(byId) as HTMLButtonElement[];
  let isSaving = false;
  addOpening(bench);

  undo.onclick = () => bench.travel('undo');
  redo.onclick = () => bench.travel('redo');
  byId('facade-download').onclick = () => {
    const stem = home ? `${home.site.building.id}-${bench.wall.view?.bearing}deg` : 'facade';
    // A browser would change other characters, and the JSON would no longer find its pictures.
    downloadDraft(bench.draft, stem.replace(/[^\w-]+/g, '-').slice(-80));
    if (!home) bench.wall.saved = bench.draft;
  };
  save.hidden = !home;
  save.onclick = async () => {
    if (!home || isSaving) return;
    isSaving = true;
    byId('message').hidden = true;
    showLoading(true);
    try {
      const warnings = await saveWalls(home, walls);
      if (warnings?.length) showMessage(`Saved, with a warning: ${warnings.join(' ')}`);
      else showNotice(warnings ? 'Saved.' : 'Not saved.');
    } catch (error) {
      showMessage(`Not saved. ${messageOf(error)} Your work is still here, and can be downloaded.`);
    }
    isSaving = false;
    showLoading(false);
    bench.refresh();
  };
  bench.onChange(() => {
    undo.disabled = !bench.wall.history.canUndo;
    redo.disabled = !bench.wall.history.canRedo;
    save.disabled = !walls.some(isChanged);
  });

  addEventListener('keydown', (event) => {
    if (byId('facade-tab').hidden || document.querySelector('dialog[open]')) return;
    if (event.key === 'Escape') bench.select(lineageOf(bench.parts, bench.selected).at(-2) ?? bench.selected);
    const command = { z: event.shiftKey ? redo : undo, y: redo, s: save }[event.key.toLowerCase()];
    if (!command || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    // A number that is being typed counts only once its field is left.
    if (document.activeElement instanceof HTMLInputElement) byId('tree').focus({ preventScroll: true });
    command.click();
  });
}

/** Files come from the chooser, or are dropped on the page. */
function addOpening(bench: Workbench): void {
  const chooser = byId('files') as HTMLInputElement;
  async function open(files: File[]): Promise<void> {
    if (!files.length) return;
    const { wall } = bench;
    byId('message').hidden = true;
    try {
      const { draft, warnings } = await openFiles(files, bench.draft, wall.view);
      bench.open(wall);
      if (warnings.length) showMessage(warnings.join(' '));
      bench.commit(draft);
    } catch (error) {
      showMessage(messageOf(error));
    }
  }
  byId('open').onclick = () => chooser.click();
  chooser.onchange = () => {
    open([...(chooser.files ?? [])]);
    chooser.value = '';
  };
  document.ondragover = document.ondrop = (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (!byId('facade-tab').hidden) open([...event.dataTransfer.files]);
  };
}
