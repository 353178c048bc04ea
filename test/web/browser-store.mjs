// All that pages from disk have stored in a browser, as plain data. Both functions run in the page.

export async function dumpStore() {
  const settled = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  async function plain(value) {
    if (value instanceof Blob) return { $blob: new Uint8Array(await value.arrayBuffer()).toBase64() };
    if (value === null || typeof value !== "object") return value;
    if (value instanceof Map) return { $map: await plain([...value]) };
    if (Array.isArray(value)) return Promise.all(value.map(plain));
    return Object.fromEntries(await plain(Object.entries(value)));
  }
  const databases = [];
  for (const { name } of await indexedDB.databases()) {
    const database = await settled(indexedDB.open(name));
    const [table] = database.objectStoreNames;
    const store = database.transaction(table).objectStore(table);
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()].map(settled));
    if (keys.length > 0) databases.push({ name, table, keys, values: await plain(values) });
    database.close();
  }
  return { local: { ...localStorage }, session: { ...sessionStorage }, databases };
}

export async function restoreStore({ local, session, databases }) {
  function revive(_key, value) {
    if (value?.$blob !== undefined) return new Blob([Uint8Array.fromBase64(value.$blob)]);
    return value?.$map ? new Map(value.$map) : value;
  }
  Object.assign(localStorage, local);
  Object.assign(sessionStorage, session);
  for (const { name, table, keys, values } of databases) {
    const request = indexedDB.open(name, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(table);
    await new Promise((resolve) => (request.onsuccess = resolve));
    const transaction = request.result.transaction(table, "readwrite");
    for (const [index, value] of JSON.parse(JSON.stringify(values), revive).entries())
      transaction.objectStore(table).put(value, keys[index]);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    request.result.close();
  }
}
