import { SCREENS } from '@/components/palette/screens';
import { DEMO, expect, serve, test } from './fixtures';

const server = serve(DEMO);

test('screens: open each one that the palette knows', async ({ page, look }) => {
  await server.trpc.demo.setPace.mutate({ paused: true });
  for (const { href, label } of SCREENS) {
    await page.goto(`${server.url}${href}`);
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await look(label.toLowerCase().replaceAll(/\W+/g, '-'));
  }
});
