export const EXIT = { done: 0, findings: 1, input: 2, unreachable: 3 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];
