# Prometheus rules for p4pim. They need the job to be named p4pim, and a "router" label on each target.
# See docs/operating/runbook.md#alerts.
groups:
  - name: p4pim-router
    rules:
      - alert: P4pimDown
        expr: up{job="p4pim"} == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: 'The controller of {{ $labels.router }} at {{ $labels.instance }} does not answer'
          runbook: docs/operating/runbook.md#p4pimdown

      # A standby reports 0 all the time, so the controllers of a router are taken together.
      - alert: P4pimNoPrimary
        expr: max by (router) (p4pim_primary) == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: 'No controller of {{ $labels.router }} has the switch'
          runbook: docs/operating/runbook.md#p4pimnoprimary

      - alert: P4pimInterfaceDown
        expr: >-
          p4pim_interface_up == 0
          unless p4pim_interface_drained == 1
          unless p4pim_interface_shutdown == 1
        for: 30s
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.interface }} on {{ $labels.router }} has no carrier'
          runbook: docs/operating/runbook.md#p4piminterfacedown

      - alert: P4pimNeighborLost
        expr: >-
          p4pim_neighbors < max_over_time(p4pim_neighbors[15m])
          unless ignoring (family) p4pim_interface_drained == 1
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.router }} has lost an IPv{{ $labels.family }} neighbour on {{ $labels.interface }}'
          runbook: docs/operating/runbook.md#p4pimneighborlost

      - alert: P4pimLeftDrained
        expr: max by (router) (p4pim_interface_drained) == 1
        for: 4h
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.router }}, or one of its links, is still drained'
          runbook: docs/operating/runbook.md#p4pimleftdrained

      - alert: P4pimReloadFailed
        expr: p4pim_reload_failed == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.router }} has refused its router file'
          runbook: docs/operating/runbook.md#p4pimreloadfailed

      - alert: P4pimTableFull
        expr: p4pim_table_waiting > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: 'Entries wait for {{ $labels.table }} on {{ $labels.router }}'
          runbook: docs/operating/runbook.md#p4pimtablefull

      # There is room for one clone session, and it is always in use.
      - alert: P4pimTableNearlyFull
        expr: p4pim_table_entries{table!="clone_sessions"} > 0.9 * p4pim_table_capacity
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.table }} on {{ $labels.router }} is over 90% full'
          runbook: docs/operating/runbook.md#p4pimtablenearlyfull

      - alert: P4pimPipelineOutdated
        expr: p4pim_pipeline_adopted == 1
        for: 1d
        labels: { severity: info }
        annotations:
          summary: 'The switch of {{ $labels.router }} does not run the configured pipeline'
          runbook: docs/operating/runbook.md#p4pimpipelineoutdated

      - alert: P4pimExtensionFailed
        expr: p4pim_extension_failed == 1
        labels: { severity: critical }
        annotations:
          summary: 'The extension {{ $labels.extension }} has failed on {{ $labels.router }}'
          runbook: docs/operating/runbook.md#p4pimextensionfailed

  - name: p4pim-flows
    rules:
      - alert: P4pimFlowSilent
        expr: p4pim_watch_flow_alarm{alarm="silent"} == 1
        labels: { severity: critical }
        annotations:
          summary: '({{ $labels.source }}, {{ $labels.group }}) is silent at {{ $labels.router }}'
          runbook: docs/operating/runbook.md#p4pimflowsilent

      - alert: P4pimFlowSlow
        expr: p4pim_watch_flow_alarm{alarm="slow"} == 1
        for: 30s
        labels: { severity: warning }
        annotations:
          summary: '({{ $labels.source }}, {{ $labels.group }}) is below its rate at {{ $labels.router }}'
          runbook: docs/operating/runbook.md#p4pimflowslow

      # The router's own alarm can come and go between two scrapes. The counter misses nothing.
      - alert: P4pimFlowLosing
        expr: increase(p4pim_watch_lost_total[5m]) > 0
        labels: { severity: warning }
        annotations:
          summary: '({{ $labels.source }}, {{ $labels.group }}) loses packets before {{ $labels.interface }} on {{ $labels.router }}'
          runbook: docs/operating/runbook.md#p4pimflowlosing

      - alert: P4pimFlowUnprotected
        expr: p4pim_watch_flow_alarm{alarm="unprotected"} == 1
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: '({{ $labels.source }}, {{ $labels.group }}) has only one path to {{ $labels.router }}'
          runbook: docs/operating/runbook.md#p4pimflowunprotected
