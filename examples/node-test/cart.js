export function totalOf(cart) {
  return cart.items.reduce((sum, item) => sum + item.price * item.count, 0);
}
