# SPDX-License-Identifier: GPL-2.0-only
#
# For `promtool test rules`.
rule_files:
  - ../../userspace/prometheus/avdisp.rules.yml

tests:
  - interval: 1m
    input_series:
      - { series: 'avdisp_up{display="lobby"}', values: '1x4 0x30' }
      - { series: 'avdisp_up{display="blip"}', values: '1x4 0x2 1x30' }
      - { series: 'avdisp_fault{display="stage",fault="fan"}', values: '1x40' }
      - { series: 'avdisp_fault{display="bar",fault="filter-warning"}', values: '1x40' }
      - { series: 'avdisp_filter_used_seconds{display="bar"}', values: '7203600x40' }
      - { series: 'avdisp_filter_used_seconds{display="hall"}', values: '7203600x40' }
      - { series: 'avdisp_filter_used_seconds{display="lobby"}', values: '7196400x40' }
      - { series: 'avdisp_signal_present{display="dark"}', values: '1x4 0x36' }
      - { series: 'avdisp_power_state{display="dark",state="on"}', values: '1x40' }
      - { series: 'avdisp_signal_present{display="reboot"}', values: '1x28 0x7 1x5' }
      - { series: 'avdisp_power_state{display="reboot",state="on"}', values: '1x40' }
      - { series: 'avdisp_signal_present{display="asleep"}', values: '0x40' }
      - { series: 'avdisp_power_state{display="asleep",state="on"}', values: '0x40' }
      - { series: 'avdisp_power_state{display="asleep",state="off"}', values: '1x40' }
      - { series: 'node_textfile_mtime_seconds{file="/x/avdisp.prom"}', values: '0+60x10 600x30' }
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples: []
      - expr: count by (alertname, display) (ALERTS{alertstate="firing"})
        eval_time: 8m
        exp_samples:
          - { labels: '{alertname="AvdispDisplayFault",display="stage"}', value: 1 }
      - expr: count by (alertname, display) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples:
          - { labels: '{alertname="AvdispDisplayDown",display="lobby"}', value: 1 }
          - { labels: '{alertname="AvdispDisplayFault",display="stage"}', value: 1 }
          - { labels: '{alertname="AvdispFilterDue",display="bar"}', value: 1 }
          - { labels: '{alertname="AvdispFilterDue",display="hall"}', value: 1 }
          - { labels: '{alertname="AvdispNoSignal",display="dark"}', value: 1 }
          - { labels: '{alertname="AvdispMetricsStale"}', value: 1 }
