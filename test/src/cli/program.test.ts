import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { explainingFileFaults, reportFault } from '../../../src/cli/faults.ts';
import { faultOf, runCli, startCli, startNode } from '../../support/cli.ts';
import { PROJECT_ROOT, temporaryFolder } from '../../support/folders.ts';

const COMMANDS = ['build', 'update', 'serve', 'export', 'publish', 'info', 'generate'];

/** Commands that the manual treats on pages of their own. */
const PAGES = {
  'series add': ['series', 'series-csv'],
  'reconstruct facade': ['facades'],
  'reconstruct attach': ['attaching'],
  'reconstruct roofs': ['lidar-roofs'],
  'reconstruct motion': ['motion'],
};

describe('help', () => {
  it.each([...COMMANDS, ...Object.keys(PAGES)])(
    'for %s has an example, and the manual has each of its flags',
    async (command) => {
      const { code, stdout } = await runCli([...command.split(' '), '--help']);
      expect(code).toBe(0);
      expect(stdout).toContain(`Examples:\n  cityloom ${command} `);
      const flags = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag);
      expect(flags).toContain('--json');
      const manual = ['cli', ...(PAGES[command] ?? [])]
        .map((page) => readFileSync(join(PROJECT_ROOT, `docs/${page}.md`), 'utf8'))
        .join();
      expect(flags.filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
    },
  );

  it('loads no library but commander, and so stays quick', async () => {
    const root = temporaryFolder();
    const copy = (path) => cpSync(join(PROJECT_ROOT, path), join(root, path), { recursive: true });
    ['package.json', 'dist/src', 'dist/tiler', 'node_modules/commander'].forEach(copy);
    const { stdout, stderr } = await startNode([join(root, 'dist/src/cli/main.js'), '--help']).finished;
    expect(stderr).toBe('');
    for (const command of COMMANDS) expect(stdout).toContain(`\n  ${command} `);
  });

  it('is no fault when its reader has gone', async () => {
    const { child, finished } = startCli(['--help']);
    child.stdout.destroy();
    expect(await finished).toMatchObject({ code: 0, stderr: '' });
  });
});

describe('the command', () => {
  it("prints the package's version", async () => {
    const { version } = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8'));
    expect((await runCli(['--version'])).stdout).toBe(`${version}\n`);
  });

  it.each([
    [['biuld'], `unknown command 'biuld' (did you mean build?); see "cityloom --help".`],
    [['build', 'a.json'], `'-o, --output <city.db>' not specified; see "cityloom build --help".`],
    [['build', 'a.json', '-o', ''], 'must not be empty'],
    [['build', 'a.json', '-o', 'a.db', '--jobs', '1.5'], 'a whole number from 1 to 256'],
    [['build', 'a.json', '-o', 'a.db', '--compression', 'zip'], 'meshopt, draco, none'],
    [['build', 'a.json', '-o', 'a.db', '--tile-attributes', ','], 'names with commas'],
    [['serve', 'a.db', '--port', '70000'], 'a whole number from 0 to 65535'],
    [['export', 'a.db'], "missing required argument 'out'"],
    [['info', 'a.db', 'b.db'], 'too many arguments'],
    [['info', 'a.db', '--\u001b[2J\n'], "unknown option '--\\u001b[2J\\u000a'"],
  ])('refuses %j in one line', async (args, words) => {
    expect(faultOf(await runCli(args, { cwd: temporaryFolder() }))).toContain(words);
  });

  it('explains an error of the file system', async () => {
    const cwd = temporaryFolder();
    symlinkSync('loop.db', join(cwd, 'loop.db'));
    const fault = faultOf(await runCli(['info', 'loop.db'], { cwd }));
    expect(fault).toBe('cityloom: loop.db: its symbolic links form a loop; check the path.');
  });
});

describe('faults', () => {
  it.each([
    [{ code: 'ENOSPC' }, 'city.db: no room left on the disk'],
    [{ code: 'SQLITE_FULL' }, 'city.db: no room left on the disk'],
    [{ code: 'SQLITE_IOERR_WRITE' }, 'city.db: the disk failed'],
    [{ code: 'EACCES', path: 'input.json' }, 'input.json: permission denied'],
  ])('name the file and the cure for %j', async (fields, words) => {
    const failing = () => Promise.reject(Object.assign(new Error('cryptic'), fields));
    await expect(explainingFileFaults('city.db', failing)).rejects.toThrow(words);
  });

  it('keep the stack trace of a bug', () => {
    const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    const code = reportFault(new TypeError('x is undefined'));
    const text = write.mock.calls.join('');
    write.mockRestore();
    expect(code).toBe(1);
    expect(text).toMatch(/a bug in Cityloom.*\nTypeError: x is undefined\n +at /);
  });
});
