module alpinn

go 1.27.3
