type Search = Record<string, string | number | boolean | null | undefined>;

function withSearch(path: string, search: Search = {}): string {
  const pairs = Object.entries(search).flatMap(([key, value]) =>
    value === undefined || value === null ? [] : [[key, String(value)]],
  );
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs).toString()}` : path;
}

/** Every address in the console. Names are users' text, so they are always escaped. */
export const routes = {
  overview: '/',
  cells: (search?: Search) => withSearch('/cells', search),
  cell: (id: string) => `/cells/${encodeURIComponent(id)}`,
  sessions: (search?: Search) => withSearch('/sessions', search),
  subscriber: (ueRef: string) => `/sessions/${ueRef}`,
  drops: (search?: Search) => withSearch('/drops', search),
  alarms: (search?: Search) => withSearch('/alarms', search),
  alarm: (id: number | string) => `/alarms/${id}`,
  lab: (search?: Search) => withSearch('/lab', search),
  labRun: (id: string, search?: Search) => withSearch(`/lab/${id}`, search),
  whatIf: (id?: string, search?: Search) => withSearch(id ? `/lab/what-if/${id}` : '/lab/what-if', search),
  flows: (search?: Search) => withSearch('/flows', search),
  qosMaps: (search?: Search) => withSearch('/flows/maps', search),
  captures: '/flows/captures',
  capture: (id: string, search?: Search) => withSearch(`/flows/captures/${id}`, search),
  sources: (search?: Search) => withSearch('/sources', search),
  source: (importId: number | string) => `/sources/files/${importId}`,
  feeds: '/sources/feeds',
  signalling: (search?: Search) => withSearch('/signalling', search),
  wall: '/wall',
  audit: (search?: Search) => withSearch('/audit', search),
  settings: (tab?: 'alarms' | 'diameter' | 'accounts' | 'tokens') => (tab ? `/settings/${tab}` : '/settings'),
  signIn: (search?: Search) => withSearch('/sign-in', search),
  policies: '/policies',
  policy: (name: string, search?: Search) => withSearch(`/policies/${encodeURIComponent(name)}`, search),
};
