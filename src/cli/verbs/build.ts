import { type Command, Option } from 'commander';
import { readArguments } from '../../core/arguments/read-arguments.js';
import type { Context } from '../../core/context.js';
import { assertOptionsFit, SignerOptions } from '../../core/deploy/options.js';
import { invalidInput } from '../../core/errors.js';
import type { Draft } from '../../core/input/drafts.js';
import { subjectOf } from '../../core/input/subject.js';
import { messageToJson } from '../../core/protocol/codec/write-json.js';
import { TEMPLATES } from '../../core/templates/index.js';
import type { Template } from '../../core/templates/template.js';
import { isJsonObject, type JsonObject } from '../../core/text/json.js';
import { drafted } from '../../tools/drafted.js';
import { addDeployFlags, type DeployFlags } from '../deploy/flags.js';
import { EXIT } from '../output.js';
import { addSchemaFlags } from '../schema-flags.js';
import { readJsonArgument } from '../sources.js';
import { defineVerb, type Outcome, withExample } from '../verb.js';

/** The official CLI takes these with every template, so scripts pass them where they mean nothing. */
const COMMON_FLAGS = ['creator', 'manager', 'name', 'description', 'image', 'uri'];

interface BuildFlags extends JsonObject {
  readonly json?: string;
  readonly explain?: boolean;
  readonly simulate?: boolean;
}

export function configure(command: Command): void {
  withExample(command, 'build vault --backing-coin USDC --name "Agent budget" --daily-withdraw-limit 100');
  for (const template of TEMPLATES) configureTemplate(command.command(template.id), template);
}

function configureTemplate(command: Command, template: Template): void {
  command.description(template.summary).aliases(template.aliases ?? []);
  const paramsOf = addSchemaFlags(command, template.params);
  const idle = COMMON_FLAGS.filter((name) => !(name in template.params.shape));
  for (const name of idle) command.addOption(new Option(`--${name} <value>`).hideHelp());
  command
    .option('--json <params>', 'the parameters as JSON: inline, a file, or - for stdin')
    .option('--explain', 'say in words what it does')
    .option('--simulate', "run it on a copy of the network's state");
  const deployFlagsOf = addDeployFlags(command);
  defineVerb<BuildFlags>(command, {
    example: `build ${template.id} --json '${JSON.stringify(template.example)}'`,
    async run(context, flags) {
      for (const name of idle.filter((each) => flags[each] !== undefined)) {
        context.warn({
          code: 'flag_ignored',
          message: `The ${template.id} template has no use for --${name}, so it was ignored.`,
        });
      }
      const typed = { ...(await jsonParams(context, flags)), ...paramsOf(flags) };
      const deployFlags = withSharedParams(deployFlagsOf(flags), typed);
      assertOptionsFit(deployFlags);
      const creator =
        'creator' in template.params.shape && deployFlags.signer ? await creatorFor(context, deployFlags) : undefined;
      const built = await template.build({ ...(creator && { creator }), ...typed }, context);
      const { draft, summary, findings, details } = await drafted(context, built);
      const messages = built.messages.map((msg) => messageToJson(msg));
      const printed = {
        data: messages.length === 1 ? messages[0] : { messages },
        meta: { draft, summary, findings, details },
        text: [summary, ...findings.map(({ severity, message }) => `${severity}: ${message}`)].join('\n'),
        hint: `To deploy it: badgesmith deploy ${draft}`,
      };
      return followUp(
        context,
        { messages: built.messages, attachments: built.attachments ?? {} },
        printed,
        flags,
        deployFlags,
      );
    },
  });
}

async function jsonParams(context: Context, { json }: BuildFlags): Promise<JsonObject> {
  const params = json === undefined ? {} : await readJsonArgument(context, json, '--json');
  if (isJsonObject(params)) return params;
  throw invalidInput('--json', 'it is not a JSON object.', 'Write {"name": "…"}.');
}

/** Where the template has taken `--manager` or `--from`, the signers that need them get them too. */
function withSharedParams(flags: DeployFlags, { manager, from }: JsonObject): DeployFlags {
  const shared = {
    manager: flags.signer === 'burner' ? manager : undefined,
    from: flags.signer === 'keyring' ? from : undefined,
  };
  return { ...readArguments(SignerOptions, shared, ''), ...flags };
}

async function creatorFor(context: Context, flags: DeployFlags): Promise<string | undefined> {
  const { assertUsable, defaultCreator } = await import('../../core/deploy/request.js');
  assertUsable(context, flags);
  return defaultCreator(context, flags);
}

/** What was asked for beyond building. A failed simulation stops the deployment. */
async function followUp(
  context: Context,
  draft: Draft,
  built: Outcome,
  flags: BuildFlags,
  deployFlags: DeployFlags,
): Promise<Outcome> {
  let outcome = built;
  if (flags.explain) outcome = joined(outcome, await explained(context, draft));
  if (flags.simulate) outcome = joined(outcome, await simulated(context, draft));
  const { signer, dryRun } = deployFlags;
  if (outcome.exitCode || !(signer || dryRun)) return outcome;
  const deployed = await (await import('../deploy/run.js')).runDeploy(context, deployFlags, async () =>
    subjectOf(draft),
  );
  if (signer) return joined(outcome, deployed);
  return joined(outcome, { text: deployed.text, exitCode: deployed.exitCode, meta: { dryRun: deployed.data } });
}

async function explained(context: Context, draft: Draft): Promise<Partial<Outcome>> {
  const { explainSubject } = await import('../../core/analysis/explain/index.js');
  const { fullText } = await explainSubject(context, subjectOf(draft));
  return { text: fullText, meta: { explanation: fullText } };
}

async function simulated(context: Context, { messages }: Draft): Promise<Partial<Outcome>> {
  const { simulateTransaction } = await import('../../core/simulation/report.js');
  const simulation = await simulateTransaction(context, messages, { events: false });
  const text = simulation.success
    ? 'The simulation succeeded.'
    : `The simulation did not succeed. ${simulation.error?.message ?? ''}`;
  return { text, meta: { simulation }, exitCode: simulation.success ? EXIT.ok : EXIT.usage };
}

function joined(first: Outcome, more: Partial<Outcome>): Outcome {
  return { ...first, ...more, text: `${first.text}\n${more.text}`, meta: { ...first.meta, ...more.meta } };
}
