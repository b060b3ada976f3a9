comment(`Converts a temperature from Celsius to Fahrenheit.')
comment(`@machine paul-stack')
comment(`@class Machines.Tests.Paul.Temperature')

comment(`@data int')
word(celsius, 100)
comment(`@data int')
word(fahrenheit, 0)
word(nine, 9)
word(five, 5)
word(freezing, 32)

comment(`@routine void Convert()')
label(start)
push(celsius) push(nine) mul
push(five) div
push(freezing) add
pop(fahrenheit)
end(start)
