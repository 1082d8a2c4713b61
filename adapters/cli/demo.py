def demo() -> None:
    from adapters.rehearsal.demo.terminal import run_demo

    run_demo()
