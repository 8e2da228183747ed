import assert from 'node:assert/strict';
import { write } from '../../support/app.js';
import { inChromium, serving } from '../browser.js';
import { requireTool } from '../tools.js';

const SHOW = `import { callsite } from 'argname';
globalThis.show = function show(_value) {
  const site = callsite();
  console.log('@@' + JSON.stringify(site.ok ? [site.args[0].text, site.compiled, site.line] : site.reason));
};`;
const APP = 'const user = 1;\n\nshow(user as number);\n';

/** Writes a page that loads the library and then has `body`. Gives the app, compiled. */
function prepare(dir, body) {
  const { buildSync, transformSync } = requireTool('esbuild');
  const stdin = { contents: SHOW, resolveDir: dir };
  buildSync({ stdin, bundle: true, platform: 'browser', outfile: `${dir}/show.js` });
  write(dir, { 'index.html': `<meta charset="utf-8"><script src="show.js"></script>\n${body}` });
  return transformSync(APP, { loader: 'ts', sourcemap: true, sourcefile: 'app.ts' });
}

const shownAt = async (origin) => JSON.parse((await inChromium(`${origin}/index.html`)).slice(2));

export const browserScenarios = {
  async 'browser-inline-script'(dir) {
    prepare(dir, '<script>\nconst user = 1;\nshow(user + 1);</script>');
    assert.deepEqual(await serving(dir, shownAt), ['user + 1', false, 4]);
  },

  async 'browser-map-header'(dir) {
    const { code, map } = prepare(dir, '<script src="app.js"></script>');
    write(dir, { 'app.js': code, 'app.map': map });
    const headers = { '/app.js': { SourceMap: '/app.map' } };
    assert.deepEqual(await serving(dir, shownAt, headers), ['user as number', false, 3]);
  },

  async 'browser-foreign-map'(dir) {
    const { code, map } = prepare(dir, '<script src="app.js"></script>');
    await serving(dir, async (otherOrigin, requests) => {
      write(dir, { 'app.js': `${code}//# sourceMappingURL=${otherOrigin}/app.map\n`, 'app.map': map });
      assert.deepEqual(await serving(dir, shownAt), ['user', true, 2]);
      assert.deepEqual(requests, []);
    });
  },

  async 'browser-page-not-requested-again'(dir) {
    const click = "history.pushState(null, '', '/moved'); document.querySelector('button').click()";
    prepare(dir, `<button onclick="show(this.id)"></button><script>${click}</script>`);
    await serving(dir, async (origin, requests) => {
      assert.equal(await shownAt(origin), 'no-source');
      assert.deepEqual(
        requests.filter((url) => !/favicon|show/.test(url)),
        ['/index.html'],
      );
    });
  },

  async 'browser-redirected-script'(dir) {
    const { code, map } = prepare(dir, '<script src="latest.js"></script>');
    write(dir, { 'app.js': `${code}//# sourceMappingURL=app.map\n`, 'app.map': map });
    await serving(
      dir,
      async (origin, requests) => {
        assert.deepEqual(await shownAt(origin), ['user as number', false, 3]);
        assert.ok(requests.includes('/v2/app.map'), requests.join());
      },
      { '/latest.js': { location: '/v2/app.js' } },
    );
  },

  async 'browser-redeployed'(dir) {
    const { code } = prepare(dir, '<script src="app.js"></script>');
    write(dir, { 'app.js': code });
    const headers = {
      get '/app.js'() {
        // Runs after this response has been read from disk, so the next one differs.
        setImmediate(() => write(dir, { 'app.js': code.replaceAll('user', 'resu') }));
        return { 'cache-control': 'no-store' };
      },
    };
    assert.equal(await serving(dir, shownAt, headers), 'stale-source');
  },
};
