module example.com/contract

go 1.24
