from outputfloor.cli.main import main

main()
