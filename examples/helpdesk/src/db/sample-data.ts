import type { comments, customers, steps, tickets } from "./sqlite-tables.js";

export interface SampleData {
  readonly customers: (typeof customers.$inferInsert)[];
  readonly tickets: (typeof tickets.$inferInsert)[];
  readonly comments: (typeof comments.$inferInsert)[];
  readonly steps: (typeof steps.$inferInsert)[];
}

type Subject = readonly [title: string, description: string];

const HOUR_MS = 3_600_000;
const CUSTOMERS = ["Bakery", "Clinic", "Library", "Studio", "Garage", "School"];

const SUPPORT: readonly Subject[] = [
  ["Printer jams on every second page", "The front-desk printer jams when it prints on both sides."],
  ["Cannot sign in after a password reset", "The new password is refused, and so is the old one."],
  ["Export to CSV leaves out the last row", "A report of 200 rows gives a file with 199."],
  ["Wi-Fi drops in the meeting room", "Calls break off after about ten minutes."],
  ["Calendar invitations arrive an hour late", "It began when the clocks changed."],
  ["Laptop needed for a new starter", "The standard model, with a docking station."],
  ["Shared mailbox is nearly full", "A warning appears each morning."],
  ["Scanner saves blank pages", "Only from the document feeder. The glass works."],
  ["Backup job ran for nine hours", "It usually takes forty minutes."],
  ["Second monitor flickers", "Another cable made no difference."],
  ["VPN disconnects during large uploads", "Files over 500 MB never finish."],
  ["Search misses names with accents", "A search for cafe does not find café."],
  ["Label printer feeds two labels at a time", "Every second label comes out blank."],
  ["Access to the archive folder", "Read access is enough."],
  ["Website certificate expires next month", "The renewal notice went to an old address."],
  ["Desk phone has no dial tone", "The display is lit and shows the right extension."],
  ["Booking page is slow", "It takes twenty seconds to open on Monday mornings."],
  ["Two-step codes are refused", "The phone was replaced last week."],
  ["Restore a deleted spreadsheet", "It was in the planning folder on Tuesday."],
  ["Newsletter goes to spam", "Only for some mail providers."],
  ["Card reader loses its pairing", "It has to be paired again every morning."],
  ["Projector shows the wrong colours", "Everything has a green tint."],
  ["Remove a leaver's accounts", "Mail should be forwarded for thirty days."],
  ["Update stops at 99 per cent", "The computer has been restarted twice."],
];

const BILLING: readonly Subject[] = [
  ["Invoice shows the old address", "The address was changed before the invoice date."],
  ["Charged twice for one month", "Both payments have cleared."],
  ["Switch to yearly billing", "From the next renewal."],
];

/** Made-up rows. The first ticket is the newest. */
export function sampleData(now: Date = new Date()): SampleData {
  const hoursAgo = (hours: number): Date => new Date(now.getTime() - hours * HOUR_MS);
  return {
    customers: CUSTOMERS.map((kind, at) => ({
      id: at + 1,
      name: `Sample ${kind}`,
      email: `${kind.toLowerCase()}@example.com`,
      plan: at % 2 === 0 ? "premium" : "standard",
    })),
    tickets: [...SUPPORT, ...BILLING].map(([title, description], at) => {
      const isBilling = at >= SUPPORT.length;
      const status = at % 5 === 4 ? "closed" : at % 4 === 3 ? "waiting" : "open";
      const isUnassigned = at % 6 === 2 && status !== "closed";
      return {
        id: at + 1,
        teamId: isBilling ? 2 : 1,
        customerId: (at % CUSTOMERS.length) + 1,
        title,
        description,
        status,
        priority: [2, 4, 2, 3, 1, 2, 3][at % 7],
        assignee: isBilling ? "billing" : isUnassigned ? null : at % 2 === 0 ? "a" : "b",
        internalNote: "An excluded field: no client ever receives this text.",
        openedAt: hoursAgo(3 + at * 9),
        closedAt: status === "closed" ? hoursAgo(at * 4) : null,
      };
    }),
    comments: [
      { ticketId: 1, teamId: 1, author: "a", body: "Asked which paper they use.", writtenAt: hoursAgo(2) },
      { ticketId: 1, teamId: 1, author: "b", body: "The same model needed a new roller.", writtenAt: hoursAgo(1) },
      { ticketId: 2, teamId: 1, author: "b", body: "The account is locked.", writtenAt: hoursAgo(10) },
    ],
    steps: [
      { ticketId: 1, text: "Clean the rollers", done: true },
      { ticketId: 1, text: "Order a duplex unit" },
      { ticketId: 2, text: "Unlock the account" },
    ],
  };
}
