import { ReactWidget } from '@jupyterlab/ui-components';
import React, { useCallback, useState, useSyncExternalStore } from 'react';

import { trans } from '../../common/translation';
import { worstFirst } from '../../sizing/finding';
import type { Tuner } from '../model/tuner';
import { AmbariSettings } from './ambari-settings';
import { Answer } from './answer';
import { Options, Workload } from './choices';
import { ClusterFacts } from './cluster-facts';
import { Comparison } from './comparison';
import { ConnectForm } from './connect-form';
import { Section } from './controls';
import { DescribeForm } from './describe-form';
import { Findings } from './findings';
import { Formula } from './formula';
import { Insert, InsertResult } from './insert';
import { ContainerPicture } from './pictures/container';
import { NodesPicture } from './pictures/nodes';
import { StepsPicture } from './pictures/steps';
import { Preview } from './preview';
import type { IPlanProps, ITunerProps } from './props';
import type { IOpenForm } from './props';
import { RunReview } from './review';
import { RunningApps } from './running-apps';
import { Sliders } from './sliders';
import { SourceBar } from './source-bar';
import { Trouble } from './trouble';
import { ReadThroughSession, WaysIn } from './ways-in';

export function createView(tuner: Tuner): ReactWidget {
  const widget = ReactWidget.create(<Root tuner={tuner} />);
  widget.addClass('jp-SparkTuner-view');
  return widget;
}

function Root({ tuner }: ITunerProps): JSX.Element {
  // A slider needs its new value within the event, which VDomRenderer is too late for.
  const subscribe = useCallback(
    (notify: () => void) => {
      tuner.stateChanged.connect(notify);
      return () => tuner.stateChanged.disconnect(notify);
    },
    [tuner]
  );
  useSyncExternalStore(subscribe, () => tuner.revision);
  const [form, open] = useState<IOpenForm>();
  const { cluster, notebook } = tuner;
  const { source, live } = cluster;

  if (form) {
    const { editing } = form;
    const shared = { cluster, onClose: () => open(undefined) };
    return form.kind === 'connect' ? (
      <ConnectForm
        {...shared}
        editing={
          editing?.kind === 'connection' ? editing.connection : undefined
        }
      />
    ) : (
      <DescribeForm
        {...shared}
        editing={
          editing?.kind === 'described' ? editing.description : undefined
        }
      />
    );
  }
  const outcome = tuner.plans.outcome();
  const planProps: IPlanProps | undefined = outcome && {
    ...outcome,
    choose: change => notebook.choose(change)
  };
  const isWaiting = live?.isLoading && !live.reading;
  const hasReading =
    live?.reading?.facts !== undefined || live?.reading?.sessions !== undefined;
  return (
    <>
      <div className="jp-SparkTuner-stack jp-SparkTuner-top">
        {source && <SourceBar tuner={tuner} source={source} open={open} />}
        {planProps ? (
          <Main tuner={tuner} {...planProps} />
        ) : isWaiting ? (
          <progress aria-label={trans.__('Reading the cluster')} />
        ) : (
          <>
            <Trouble tuner={tuner} />
            <InsertResult tuner={tuner} />
            <WaysIn tuner={tuner} open={open} />
          </>
        )}
      </div>
      {planProps && (
        <PlanSections {...planProps} isSample={source?.kind === 'sample'} />
      )}
      {(planProps || hasReading) && (
        <Section title={trans.__('Trial run')}>
          <RunReview tuner={tuner} />
        </Section>
      )}
      {live &&
        planProps &&
        live.reader.connection.addresses.ambari.length > 0 && (
          <Section title={trans.__('Cluster settings')}>
            <AmbariSettings reader={live.reader} />
          </Section>
        )}
    </>
  );
}

/** What must be seen without scrolling, then the findings. */
function Main({ tuner, ...props }: ITunerProps & IPlanProps): JSX.Element {
  const { plan, choose } = props;
  const { live, source } = tuner.cluster;
  const gaps = live?.reading?.facts ? live.reading.findings : [];
  const findings = worstFirst([...plan.findings, ...gaps]).map(finding =>
    // The answer above has just given the reason.
    finding.code === 'nothing-fits'
      ? { ...finding, message: trans.__('No executor fits.') }
      : finding
  );
  const hasWorkers = props.sizing.session.facts.nodes.length > 0;
  return (
    <>
      {hasWorkers && (
        <>
          <Answer {...props} />
          <Sliders key={tuner.notebook.panel?.id} {...props} />
          <Insert tuner={tuner} {...props} />
        </>
      )}
      <Trouble tuner={tuner} />
      <Findings findings={findings} choose={choose} />
      {source?.kind === 'session' && tuner.probe.isPossible && (
        <ReadThroughSession tuner={tuner} />
      )}
    </>
  );
}

function PlanSections({
  isSample,
  ...props
}: IPlanProps & { isSample: boolean }): JSX.Element {
  const { facts } = props.sizing.session;
  return (
    <>
      {props.plan.usable && (
        <Section title={trans.__('The cell')} startsOpen>
          <Preview {...props} />
        </Section>
      )}
      {facts.nodes.length > 0 && (
        <>
          <Section title={trans.__('Workload and options')}>
            <Workload {...props} />
            <Options {...props} />
          </Section>
          <Section title={trans.__('The working')} startsOpen>
            <Formula {...props} />
          </Section>
          <Section title={trans.__('Pictures')}>
            <NodesPicture {...props} />
            <ContainerPicture {...props} />
            <StepsPicture {...props} />
          </Section>
          <Section title={trans.__('Before and after')}>
            <Comparison {...props} />
          </Section>
        </>
      )}
      <Section title={trans.__('Cluster')} startsOpen>
        <ClusterFacts {...props} isSample={isSample} />
      </Section>
      <Section title={trans.__('Who is running')}>
        <RunningApps apps={facts.apps} />
      </Section>
    </>
  );
}
