import { strToU8, zipSync } from 'fflate';
import { bundleOfText, type StyleBundle, styleName } from '../../../tiler/grammar/style.ts';
import { byId } from '../../ui/dom.ts';
import { download } from '../../ui/download.ts';
import { picturesOfStyle } from '../pictures.ts';
import type { Fault, Site } from '../preview/job.ts';
import type { Preview } from '../preview/preview.ts';
import { fillChoice, type Tab } from '../tabs.ts';
import { CodeView } from './code-view.ts';
import { builtInNames, builtInStyle, type Library, linked, nameOnDisk, ownFiles } from './files.ts';
import { SAMPLE_LOTS } from './samples.ts';

/** The build fills this in. */
declare const BUILT_IN_STYLES: Library;

const TYPING_PAUSE_MS = 250;
const NEW_STYLE = '// Declare again what you want different.\nimport "haussmann"\n\nparam wallPaint = #e9c9b5\n';

/** A style that the user can switch to and back without losing changes. */
interface Sheet {
  label: string;
  bundle: StyleBundle;
  /** The texts as they were opened or last downloaded, where they have been changed since. */
  kept: Map<string, string>;
}

export function styleTab(preview: Preview, cityStyle: StyleBundle | undefined, site: Site | undefined): Tab {
  const sheets = sheetsOf(cityStyle);
  const lots = Object.entries(SAMPLE_LOTS).map(([label, building]): [string, Site] => [label, { building }]);
  if (site) lots.unshift(['This building', site]);
  const faultButton = byId('style-fault');
  let [sheet] = sheets;
  let file = sheet.bundle.main;
  let timer: number | undefined;

  const code = new CodeView((text) => {
    if (!sheet.kept.has(file)) sheet.kept.set(file, sheet.bundle.texts[file]);
    sheet.bundle = { ...sheet.bundle, texts: { ...sheet.bundle.texts, [file]: text } };
    clearTimeout(timer);
    timer = window.setTimeout(derive, TYPING_PAUSE_MS);
  });
  fillChoice(
    'style-choice',
    sheets.map(({ label }) => label),
    (i) => {
      sheet = sheets[i];
      open(sheet.bundle.main);
      derive();
    },
  );
  const lotChoice = fillChoice(
    'style-lot',
    lots.map(([label]) => label),
    derive,
  );
  if (!site) lotChoice.selectedIndex = 1;

  function open(name: string): void {
    file = name;
    code.open(sheet.bundle.texts[file], !ownFiles(sheet.bundle).includes(file));
    listFiles();
  }

  function listFiles(): void {
    const [files, own] = [Object.keys(sheet.bundle.texts), ownFiles(sheet.bundle)];
    const labels = files.map((name) => nameOnDisk(name) + (own.includes(name) ? '' : ' (read-only)'));
    const choice = fillChoice('style-file', labels, (i) => {
      open(files[i]);
      derive();
    });
    choice.selectedIndex = files.indexOf(file);
    byId('style-zip').hidden = own.length < 2;
  }

  async function derive(): Promise<void> {
    sheet.bundle = linked(sheet.bundle, BUILT_IN_STYLES);
    listFiles();
    const style = sheet.bundle;
    const pictures = await picturesOfStyle(style);
    if (byId('style-tab').hidden || style !== sheet.bundle) return;
    preview.show({ style, ...lots[lotChoice.selectedIndex][1] }, pictures, (fault) => {
      if (style === sheet.bundle) report(fault);
    });
  }

  function report(fault: Fault | undefined): void {
    const place = fault?.place;
    code.mark(place?.file === file ? place : undefined);
    faultButton.textContent = fault?.message ?? '';
    faultButton.onclick = () => {
      if (!place || !Object.hasOwn(sheet.bundle.texts, place.file)) return;
      if (place.file !== file) open(place.file);
      code.mark(place);
      code.goTo(place);
    };
  }

  byId('style-download').onclick = () => {
    download(nameOnDisk(file).replace(/.*\//, ''), new Blob([sheet.bundle.texts[file]], { type: 'text/plain' }));
    sheet.kept.delete(file);
  };
  byId('style-zip').onclick = () => {
    const entries = ownFiles(sheet.bundle).map((name) => [nameOnDisk(name), strToU8(sheet.bundle.texts[name])]);
    download(`${styleName(sheet.bundle)}.zip`, new Blob([zipSync(Object.fromEntries(entries)).slice()]));
    sheet.kept.clear();
  };

  open(file);
  return {
    name: 'style',
    show: derive,
    hasUnsavedWork: () =>
      sheets.some(({ bundle, kept }) => [...kept].some(([name, text]) => bundle.texts[name] !== text)),
  };
}

function sheetsOf(cityStyle: StyleBundle | undefined): Sheet[] {
  const sheet = (label: string, bundle: StyleBundle): Sheet => ({ label, bundle, kept: new Map() });
  return [
    ...(cityStyle ? [sheet(`This city's (${styleName(cityStyle)})`, cityStyle)] : []),
    sheet('A new style', bundleOfText(NEW_STYLE, 'mine.cga')),
    ...builtInNames(BUILT_IN_STYLES).map((name) => sheet(name, builtInStyle(name, BUILT_IN_STYLES))),
  ];
}
