MVN ?= ./mvnw --batch-mode --no-transfer-progress
BENCH = "$(if $(JAVA_HOME),$(JAVA_HOME)/bin/)java" -Dfile.encoding=UTF-8 -cp 'services/bench/target/farside-bench.jar:services/bench/target/lib/*'

.PHONY: build run test images test-images accuracy lint format clean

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

# The tables of docs/accuracy.md. Another SEED draws other trials.
accuracy:
	$(MVN) --quiet package -DskipTests --projects services/bench --also-make
	$(BENCH) io.farside.bench.Accuracy $(SEED)

lint:
	$(MVN) --fail-at-end -Plint process-classes

format:
	$(MVN) --quiet spotless:apply

clean:
	$(MVN) --quiet clean
	rm -rf dist
