MVN ?= ./mvnw --batch-mode --no-transfer-progress
JAVA = "$(if $(JAVA_HOME),$(JAVA_HOME)/bin/)java" -Dfile.encoding=UTF-8
BENCH = $(JAVA) -cp 'services/bench/target/farside-bench.jar:services/bench/target/lib/*'
LOAD = $(JAVA) -cp 'services/load/target/farside-load.jar:services/load/target/lib/*'

# Benchmarks that run at once would measure each other.
.NOTPARALLEL:
.PHONY: build run test images test-images chaos bench bench-solver bench-pipeline accuracy lint format clean

# dist/farside and its tarball.
build:
	$(MVN) --quiet package -DskipTests
	build-support/assemble

# The whole pipeline with simulated streams. Flags for `farside up` go in ARGS.
run: build
	dist/farside/bin/farside up --demo $(ARGS)

test:
	$(MVN) verify

# The five container images. docs/deployment.md has ENGINE, BASE, PREFIX and TAG.
images: build
	dist/farside/docker/build-images

test-images: build
	build-support/test-images

# Faults under load, as docs/operations.md describes. Its flags go in ARGS.
chaos: build
	$(LOAD) io.farside.load.chaos.Chaos $(ARGS)

# The figures of docs/performance.md, in about 25 minutes. ARGS names parts of one of the two halves.
bench: bench-solver bench-pipeline

# Needs Python 3 with NumPy and SciPy.
bench-solver: build
	python3 -B services/bench/compare.py $(ARGS)

bench-pipeline: build
	$(LOAD) io.farside.load.bench.PipelineBench $(ARGS)

# The tables of docs/accuracy.md. PARTS picks among new, developed, scattered, sideways and rigs. Another SEED draws other trials.
accuracy:
	$(MVN) --quiet package -DskipTests --projects services/bench --also-make
	$(BENCH) io.farside.bench.Accuracy $(PARTS) $(SEED)

lint:
	$(MVN) --fail-at-end -Plint process-classes

format:
	$(MVN) --quiet spotless:apply

clean:
	$(MVN) --quiet clean
	rm -rf dist
