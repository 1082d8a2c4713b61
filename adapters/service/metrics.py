"""Figures for Prometheus. Labels come from small fixed sets, so none can carry patient data."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector


class Metrics:
    def __init__(self) -> None:
        self.registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)

        def counter(name: str, meaning: str, *labels: str) -> Counter:
            return Counter(f"mcibot_{name}", meaning, labels, registry=registry)

        def gauge(name: str, meaning: str, *labels: str) -> Gauge:
            return Gauge(f"mcibot_{name}", meaning, labels, registry=registry)

        self.messages = counter(
            "messages", "Messages stored, not counting redeliveries", "channel", "handling"
        )
        self.storage_failures = counter("storage_failures", "Transactions that failed")
        self.store_seconds = Histogram(
            "mcibot_store_seconds", "From a message's arrival to its commit", registry=registry
        )
        self.parcels = counter("parcels", "Attempts to send", "channel", "outcome")
        self.outgoing = counter("outgoing", "Outgoing messages that reached a state", "state")
        self.unreported = counter("unreported", "Reports of a failed delivery that failed too")
        self.waiting = gauge("outbox_waiting", "Outgoing messages not yet sent")
        self.oldest_waiting = gauge("outbox_oldest_seconds", "How long the oldest of them has waited")
        self.listener_failures = counter("listener_failures", "Times a channel stopped listening", "channel")
        self.leading = gauge("leading", "1 if this process listens, sends and runs the timers")
        self.region_ok = gauge("region_file_ok", "0 if the region file has an edit that could not be read")
