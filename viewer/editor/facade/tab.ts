import type { Facade } from '../../../tiler/grammar/derive/facade-tree.ts';
import type { StyleBundle } from '../../../tiler/grammar/style.ts';
import { messageOf } from '../../../tiler/model/errors.ts';
import { byId } from '../../ui/dom.ts';
import { showMessage, withdrawMessage } from '../../ui/status.ts';
import { picturesOfStyle } from '../pictures.ts';
import type { Site } from '../preview/job.ts';
import type { Preview } from '../preview/preview.ts';
import { fillChoice, type Tab } from '../tabs.ts';
import { addCommands } from './commands.ts';
import { type Draft, facadeOf, textureOf } from './draft.ts';
import { showInspector } from './inspector.ts';
import { showLooks } from './looks.ts';
import { showPicture } from './picture-view.ts';
import type { Home } from './save.ts';
import { showTree } from './tree-view.ts';
import { isChanged, labelOf, type Wall } from './walls.ts';
import { Workbench } from './workbench.ts';

export function facadeTab(preview: Preview, style: StyleBundle, walls: Wall[], home: Home | undefined): Tab {
  const bench = new Workbench(walls[0]);
  for (const view of [showPicture, showTree, showInspector, showLooks]) view(bench);
  addCommands(bench, walls, home);
  bench.onChange(() => {
    const choice = fillChoice('wall-choice', walls.map(labelOf), (i) => bench.open(walls[i]));
    choice.selectedIndex = walls.indexOf(bench.wall);
  });

  const alone = byId('alone') as HTMLInputElement;
  byId('alone-field').hidden = !home;
  let previewed: Draft | undefined;
  let lastFault = '';

  async function derive(): Promise<void> {
    const pictures = await picturesOfStyle(style);
    if (previewed === bench.draft || byId('facade-tab').hidden) return;
    previewed = bench.draft;
    const facadeOn = ({ history: { present } }: Wall): Facade => {
      const texture = textureOf(present);
      if (texture) pictures.set(texture.url, texture.bitmap);
      return facadeOf(present, texture?.url);
    };
    const onBuilding = (site: Site): Site => {
      const facades = walls.flatMap((wall) =>
        wall.view && !wall.history.present.isAbsent ? { at: wall.view.at, facade: facadeOn(wall) } : [],
      );
      return { ...site, building: { ...site.building, facades }, focus: bench.wall.view };
    };
    const subject = home && !alone.checked ? onBuilding(home.site) : { facade: facadeOn(bench.wall) };
    preview.show({ style, ...subject }, pictures, (fault) => {
      withdrawMessage(lastFault);
      lastFault = fault?.message ?? '';
      if (fault) showMessage(lastFault);
    });
  }
  bench.onChange(() => derive().catch((error) => showMessage(messageOf(error))));

  function show(): void {
    previewed = undefined;
    bench.refresh();
  }
  alone.onchange = show;
  return { name: 'facade', show, hasUnsavedWork: () => walls.some(isChanged) };
}
