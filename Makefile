MVN ?= ./mvnw --batch-mode --no-transfer-progress

.PHONY: build run test lint format clean

# dist/farside and its tarball.
build:
	$(MVN) --quiet package -DskipTests
	build-support/assemble

# The whole pipeline with simulated streams. Flags for `farside up` go in ARGS.
run: build
	dist/farside/bin/farside up --demo $(ARGS)

test:
	$(MVN) verify

lint:
	$(MVN) --fail-at-end -Plint process-classes

format:
	$(MVN) --quiet spotless:apply

clean:
	$(MVN) --quiet clean
	rm -rf dist
