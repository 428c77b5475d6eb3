#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# metrics and the alert rules, with Debian's promtool and node_exporter.
set -u
# shellcheck source=tests/ctl/lib.sh
. tests/ctl/lib.sh

require "promtool and node_exporter are at hand" "$HERE/peers.sh" prometheus
PATH=$PATH:$("$HERE/peers.sh" prometheus)/usr/bin

odd=$WORK/'a "b" \c'
start_sim maxell --pty "$odd" power_state=on input=hdmi1 fault=8 filter_hours=2
start_sim pjlink --model pjlink --pjlink 0 pjlink_errors=201000
healthy=$(address pjlink)
start_sim wall --model samsung-mdc --tcp 0 id=3 power_state=on signal=absent temperature=41
wall=$(address tcp)
start_sim gone --pjlink 0
gone=$(address pjlink)
sim unplug
ctl=(avdispctl -d "$odd" -d "$healthy" -d "$gone" -d "$wall,model=samsung-mdc,id=3" metrics)
label=${odd//\\/\\\\}
label=${label//\"/\\\"}

has_samples() {
	local sample

	while read -r sample; do
		grep -qxF "avdisp_$sample" "$1" || { cat "$1"; echo "no $sample"; return 1; }
	done <<-END
		up{display="$label"} 1
		power_state{display="$label",state="on"} 1
		power_state{display="$label",state="off"} 0
		input{display="$label",input="hdmi1"} 1
		fault{display="$label",fault="filter"} 1
		filter_used_seconds{display="$label"} 7200
		timeouts_total{display="$label"} 0
		faults{display="$healthy"} 2
		fault{display="$healthy",fault="temperature-warning"} 1
		power_state{display="$healthy",state="off"} 1
		signal_present{display="$wall,id=3"} 0
		temperature_celsius{display="$wall,id=3"} 41
		up{display="$gone"} 0
		link_state{display="$gone",state="down"} 1
	END
}

print_metrics() {
	"${ctl[@]}" >"$WORK/printed"
}

check "a display that is down is no failure" print_metrics
check "the samples" has_samples "$WORK/printed"
check "only a model with IDs has that label" gives 'id="3"' grep -o 'id="[0-9]*"' "$WORK/printed"
check "- is standard output" says 0 avdisp_up "${ctl[@]}" -
check "promtool finds nothing" says 0 '^$' promtool check metrics <"$WORK/printed"
check "nothing is made up for it" says 1 '^$' grep -E "(fault|used|input).*\"$gone\"" "$WORK/printed"
check "as JSON" json 0 '.[0].values | .filter_hours == 2 and .commands > 0' "${ctl[@]}"

mkdir "$WORK/textfiles"
umask 077
check "into a file" says 0 '^$' "${ctl[@]}" "$WORK/textfiles/avdisp.prom"
check "which all may read, and which is alone" gives '644 avdisp.prom' \
	find "$WORK/textfiles" -type f -printf '%m %f\n'
check "a missing directory" says 1 'cannot write' "${ctl[@]}" "$WORK/none/avdisp.prom"
check "a directory is not replaced" says 2 'not a plain file' "${ctl[@]}" "$WORK/textfiles"

prometheus-node-exporter --web.listen-address=127.0.0.1:0 --collector.disable-defaults \
	--collector.textfile --collector.textfile.directory="$WORK/textfiles" 2>"$WORK/exporter" &
children+=($!)
require "node_exporter listens" eventually listening_port $!
curl -sS --noproxy '*' "http://127.0.0.1:$(listening_port $!)/metrics" >"$WORK/scraped"
check "it reads the file" grep -x 'node_textfile_scrape_error 0' "$WORK/scraped"
check "and serves the samples" has_samples "$WORK/scraped"

rules=userspace/prometheus/avdisp.rules.yml
check "promtool accepts the rules" promtool check rules --lint-fatal $rules
check "they fire when they should" promtool test rules "$HERE/alerts.yml"
check "they use metrics that exist" gives '' comm -23 \
	<(grep -o 'avdisp_[a-z_]*' $rules | sort -u) <(grep -o '^avdisp_[a-z_]*' "$WORK/printed" | sort -u)
check "every metric is documented" gives '' comm -13 \
	<(grep -o 'avdisp_[a-z_]*' Documentation/monitoring.md | sort -u) \
	<(grep -o '^avdisp_[a-z_]*' "$WORK/printed" | sort -u)
finish_with_simulators
