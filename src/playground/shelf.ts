// Large things that the browser keeps for this site, in IndexedDB, which the page and its workers share.

const STORE = "shelf";

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error!);
  });
}

let opening: Promise<IDBDatabase> | undefined;

async function openStore(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  if (!opening) {
    const request = indexedDB.open("inexact");
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    opening = settled(request);
  }
  return (await opening).transaction(STORE, mode).objectStore(STORE);
}

/** Whether the browser has kept it. */
export async function shelve(key: string, value: unknown): Promise<boolean> {
  try {
    const store = await openStore("readwrite");
    store.put(value, key);
    return await new Promise((resolve) => {
      store.transaction.oncomplete = () => resolve(true);
      store.transaction.onabort = () => resolve(false);
    });
  } catch {
    return false;
  }
}

export async function fromShelf<Value>(key: string): Promise<Value | undefined> {
  try {
    return (await settled((await openStore("readonly")).get(key))) as Value | undefined;
  } catch {
    return undefined;
  }
}
