import { createContext, type ReactElement, type ReactNode, useCallback, useContext, useEffect, useState } from "react";
import type { ServiceDescription } from "#protocol";
import { misuse } from "../model/misuse.js";
import { ClientObserver, type Closable } from "../observers/provider/client-observer.js";
import { useLifetime } from "./use-lifetime.js";

type ProviderProps<User> = {
  /** The components that may call `useClient`. They are mounted afresh for each user. */
  readonly children?: ReactNode;
} & (undefined extends User
  ? {
      /** What `open` is called with. If it is given as null or undefined, no client is opened. */
      readonly user?: User | null;
    }
  : {
      /** What `open` is called with. If it is given as null or undefined, no client is opened. */
      readonly user: User | null | undefined;
    });

interface ClientProvider<Client, User> {
  /**
   * Opens a client for `user`, and closes it when that changes or the provider unmounts. With `null` it opens none. Its
   * children start afresh for each user. While an `<Activity>` hides it, the client stays open.
   */
  Provider(props: ProviderProps<User>): ReactElement;
  /**
   * The client. On a server, and until it is open, this is an empty stand-in.
   *
   * @throws `IfmatchError` (`USAGE`) if there is no `Provider` above the component.
   */
  useClient(): Client;
}

/**
 * A React provider for a generated client. `service` is the generated file's export of that name. `open` runs only in
 * the browser, and is the place to call `startSync()`. A failure to open goes to the nearest error boundary.
 *
 * @example
 * import { createHelpdeskClient, service } from "./helpdesk.gen.js";
 *
 * export const { Provider, useClient } = createClientProvider(service, (user: string) =>
 *   createHelpdeskClient({ url: "/trpc", storage: indexedDbStorage(`desk-${user}`) }),
 * );
 */
export function createClientProvider<Client extends Closable, User extends string | number | undefined = undefined>(
  service: ServiceDescription,
  open: (user: User) => Promise<Client>,
): ClientProvider<Client, User> {
  const Context = createContext<Client | undefined>(undefined);

  function Session({ user, children }: { readonly user: User | null; readonly children: ReactNode }): ReactElement {
    const [observer] = useState(() => new ClientObserver<Client>(service));
    // Not `useSnapshot`, whose updates are synchronous: they must not overtake children that are still hydrating.
    const [snapshot, setSnapshot] = useState(observer.getSnapshot);
    useEffect(() => {
      const show = (): void => setSnapshot(observer.getSnapshot());
      // The client may have opened while an `<Activity>` hid this.
      show();
      return observer.subscribe(show);
    }, [observer]);
    useLifetime(useCallback(() => (user === null ? () => {} : observer.mount(() => open(user))), [user, observer]));

    if (snapshot.is === "failed") throw snapshot.error;
    return <Context.Provider value={snapshot.client}>{children}</Context.Provider>;
  }

  return {
    Provider(props) {
      // A `user` that is given and undefined is a session that has not loaded yet.
      const user = ("user" in props ? (props.user ?? null) : undefined) as User | null;
      return (
        <Session key={JSON.stringify([user])} user={user}>
          {props.children}
        </Session>
      );
    },
    useClient() {
      const client = useContext(Context);
      if (!client) throw misuse("useClient needs its Provider above it.");
      return client;
    },
  };
}
