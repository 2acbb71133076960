from purna.cli import main

main(prog_name="purna")
