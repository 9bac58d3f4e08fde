import { group } from "d3-array";

/** The numbers below `count`, in the sets that `links` join. Each link joins all of its members. */
export function componentsOf(count: number, links: Iterable<readonly number[]>): number[][] {
  const leader = Array.from({ length: count }, (_, member) => member);
  const find = (member: number): number => {
    while (leader[member] !== member) member = leader[member] = leader[leader[member]];
    return member;
  };
  for (const [first, ...rest] of links) for (const member of rest) leader[find(member)] = find(first);
  return [...group(leader.keys(), find).values()];
}
