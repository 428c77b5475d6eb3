# SPDX-License-Identifier: GPL-2.0-only
#
# Alerts on the output of `avdispctl metrics`. Add this file to rule_files.
groups:
  - name: avdisp
    rules:
      - alert: AvdispDisplayDown
        expr: avdisp_up == 0
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: 'Display {{ $labels.display }} does not answer'
          description: 'Run "avdispctl doctor" on {{ $labels.instance }}.'

      - alert: AvdispDisplayFault
        expr: avdisp_fault{fault!~"filter|filter-warning"} == 1
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: 'Display {{ $labels.display }} reports the fault "{{ $labels.fault }}"'

      # The wait rides out a reboot of the player.
      - alert: AvdispNoSignal
        expr: >-
          avdisp_signal_present == 0
          and ignoring (state) avdisp_power_state{state="on"} == 1
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: 'Display {{ $labels.display }} is on, but has no signal'
          description: 'Check the player, the video cable and the selected input.'

      # 2000 hours is an example: put in the interval that suits the model and the dust.
      - alert: AvdispFilterDue
        expr: >-
          max without (fault) (avdisp_fault{fault=~"filter|filter-warning"} == 1
          or avdisp_filter_used_seconds > 2000 * 3600)
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: 'The air filter of display {{ $labels.display }} is due'
          description: 'Clean or change it, and reset its hours.'

      # node_exporter goes on serving a file that nobody writes any more.
      - alert: AvdispMetricsStale
        expr: time() - node_textfile_mtime_seconds{file=~"(.*/)?avdisp.prom"} > 600
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: 'avdisp-metrics.timer has stopped writing on {{ $labels.instance }}'
