"""Judges a stormy run against a calm one from their topics alone, with none of Wavemend's code.

Usage: verify.py CALM_BROKER STORMY_BROKER SECONDS. Bad messages are those whose key is "bad".
"""

import json
import sys
import time
from collections import defaultdict

import pyarrow as pa
from confluent_kafka import Consumer, TopicPartition

READERS = {"segments": "ingest", "candidates": "ingest", "training-requests": "trainer", "models": "evaluator"}


def partitions(consumer, topic):
    name = f"wavemend.{topic}"
    return [TopicPartition(name, number, 0) for number in consumer.list_topics(name, 60).topics[name].partitions]


def read(broker, topic):
    consumer = Consumer({"bootstrap.servers": broker, "group.id": "verifier", "auto.offset.reset": "error", "fetch.wait.max.ms": 20})
    places = partitions(consumer, topic)
    count = sum(consumer.get_watermark_offsets(place, 60)[1] for place in places)
    consumer.assign(places)
    messages = [consumer.poll(60) for _ in range(count)]
    assert not any(message.error() for message in messages), f"the broker dropped messages of {topic}"
    consumer.close()
    return messages


def offsets(broker):
    """For every partition of every worker: what is committed, and what there is."""
    pairs = []
    for topic, worker in READERS.items():
        consumer = Consumer({"bootstrap.servers": broker, "group.id": f"wavemend.{worker}"})
        for place in consumer.committed(partitions(consumer, topic), 60):
            pairs.append((max(place.offset, 0), consumer.get_watermark_offsets(place, 60)[1]))
        consumer.close()
    return pairs


def rows(message):
    return pa.ipc.open_stream(message.value()).read_all().to_pylist()


def settled_results(broker, ids, deadline):
    """Each candidate's results, once all have one and no message is left that could make another."""
    while time.time() < deadline:
        before = offsets(broker)
        if all(done == end for done, end in before):
            results = defaultdict(list)
            for message in read(broker, "results"):
                results[rows(message)[0]["id"]].append(message)
            if ids <= results.keys() and offsets(broker) == before:
                return results
        time.sleep(2)
    sys.exit(f"the run at {broker} never settled: {offsets(broker)}")


def main(calm, stormy, seconds):
    deadline = time.time() + float(seconds)
    batches = [message for message in read(stormy, "candidates") if message.key() != b"bad"]
    ids = {json.loads(row["candidate"])["id"] for batch in batches for row in rows(batch)}
    expected, found = settled_results(calm, ids, deadline), settled_results(stormy, ids, deadline)
    assert found.keys() == ids
    for name in ids:
        assert rows(expected[name][0])[0]["verdict"] == "trusted", rows(expected[name][0])[0]["reason"]
        assert {m.value() for m in found[name]} == {expected[name][0].value()}, (name, [rows(m)[0]["reason"] for m in found[name]])

    bad = {(m.topic(), m.partition(), m.offset(), m.value()) for topic in READERS for m in read(stormy, topic) if m.key() == b"bad"}
    letters = [rows(message)[0] for message in read(stormy, "dead-letters")]
    assert {(letter["topic"], letter["partition"], letter["offset"], letter["value"]) for letter in letters} == bad
    print(f"{len(ids)} jobs, {sum(map(len, found.values()))} result messages, {len(bad)} bad messages")


main(*sys.argv[1:])
