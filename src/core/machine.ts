/** The next state, then the actions to take on entering it. */
export type Transition<State, Context> = readonly [State, ...((context: Context) => void)[]];

/** A state table as the RFCs draw it. An empty cell is an event that the state ignores. */
export type Machine<State extends string, Event extends string, Context> = {
  readonly [S in State]: { readonly [E in Event]?: Transition<State, Context> };
};

/** Moves `subject` through one cell of the table. The actions see the new state. */
export function fire<State extends string, Event extends string, Context>(
  machine: Machine<State, Event, Context>,
  subject: { state: State },
  event: Event,
  context: Context,
): void {
  const transition = machine[subject.state][event];
  if (!transition) return;
  subject.state = transition[0];
  for (let i = 1; i < transition.length; i++)
    (transition[i] as (context: Context) => void)(context);
}
